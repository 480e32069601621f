package org.adderc.train.network;

import java.util.Arrays;
import org.adderc.core.Tensor;
import org.adderc.cpu.train.LayerShape;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.train.layer.LayerStep;

/** Writes a layer at p = 2 in standard operators: −‖x − w‖² = 2·x·w − ‖w‖² − ‖x‖². */
final class SquaredDistance {
  private static final Op MULTIPLY = new Op.Binary(Op.Binary.Kind.MUL);
  private static final Op SUBTRACT = new Op.Binary(Op.Binary.Kind.SUB);

  private SquaredDistance() {}

  static Node of(Node node, LayerStep layer) {
    Op.Layer op = (Op.Layer) node.op();
    Op conv = new Op.Conv(op.window(), op.group());
    float[] scale = layer.affine().scale();
    float[] rows = layer.weights().values();
    float[] weights = new float[rows.length / layer.terms()];
    float[] bias = layer.affine().shift().clone();
    float[] normScale = new float[scale.length];
    int patch = layer.shape().patchSize();
    for (int row = 0; row < layer.shape().filters(); row++) {
      int filter = row / layer.terms();
      float factor = scale[filter] * Op.AdderConv.ratio(row % layer.terms());
      normScale[filter] += factor;
      for (int i = 0; i < patch; i++) {
        float weight = rows[row * patch + i];
        bias[filter] -= factor * weight * weight;
        weights[filter * patch + i] += weight * (2 * factor);
      }
    }
    int[] dims = node.operand(1).type().shape();
    dims[0] = scale.length;
    Node products =
        node.with(
            conv,
            node.operand(0),
            new Constant(node.operand(1).name(), Tensor.of(weights, dims)),
            Constant.floats(node.name() + "/bias", bias));
    int[] perFilter = new int[node.type().rank() - 1];
    Arrays.fill(perFilter, 1);
    perFilter[0] = scale.length;
    Constant scales = new Constant(node.name() + "/scale", Tensor.of(normScale, perFilter));
    Value norms = patchNorms(node, conv, layer.shape());
    Node scaled = Node.of(node.name() + "/scaled_norms", MULTIPLY, norms, scales);
    return Node.of(node.name() + "/distance", SUBTRACT, products, scaled);
  }

  /** ‖x‖² of each patch: summed once for each group, and then spread over its filters. */
  private static Value patchNorms(Node node, Op conv, LayerShape shape) {
    String name = node.name();
    int[] dims = node.operand(1).type().shape();
    dims[0] = shape.group();
    float[] ones = new float[shape.group() * shape.patchSize()];
    Arrays.fill(ones, 1);
    Node norms =
        Node.of(
            name + "/norms",
            conv,
            Node.of(name + "/squares", MULTIPLY, node.operand(0), node.operand(0)),
            new Constant(name + "/ones", Tensor.of(ones, dims)),
            Constant.floats(name + "/zeros", new float[shape.group()]));
    if (shape.group() == 1) {
      return norms;
    }
    long[] groups = new long[node.type().dimension(1)];
    Arrays.setAll(groups, filter -> filter / (groups.length / shape.group()));
    return Node.of(
        name + "/spread_norms", new Op.Gather(1), norms, Constant.longs(name + "/groups", groups));
  }
}
