package org.adderc.train.network;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.passes.convert.AdderRewrite;
import org.adderc.passes.quantize.DequantizeLayers;
import org.adderc.passes.quantize.Grid;
import org.adderc.passes.quantize.QuantizeLayers;
import org.adderc.train.layer.Affine;
import org.adderc.train.layer.LayerStep;
import org.adderc.train.layer.Learning;
import org.adderc.train.layer.NormStep;

/** Puts what a network has learned into the model that it came from, with BatchNorm folded away. */
public final class Export {
  private Export() {}

  /**
   * The model with the network's parameters. The network's BatchNorms must be frozen.
   *
   * @param squared whether adder layers ended at p = 2, rather than 1
   */
  public static Graph into(Graph model, Network network, boolean squared) {
    Map<String, Learning> steps = new HashMap<>();
    network.learningSteps().forEach(step -> steps.put(step.name(), step));
    Graph trained =
        DequantizeLayers.apply(model)
            .rewrite(
                (_, node) ->
                    switch (steps.get(node.name())) {
                      case null -> node;
                      case NormStep norm -> batchNorm(node, norm.affine());
                      case LayerStep layer when !layer.isAdder() -> convolution(node, layer);
                      case LayerStep layer when squared -> SquaredDistance.of(node, layer);
                      case LayerStep layer -> adder(node, layer);
                    });
    Map<Node, Grid> grids = new HashMap<>();
    for (Node node : QuantizeLayers.candidates(trained)) {
      if (steps.get(node.name()) instanceof LayerStep layer) {
        layer.grid().ifPresent(grid -> grids.put(node, grid));
      }
    }
    return QuantizeLayers.apply(trained, grids);
  }

  private static Node batchNorm(Node node, Affine affine) {
    float[] variance = new float[affine.scale().length];
    Arrays.fill(variance, 1 - ((Op.BatchNorm) node.op()).epsilon());
    return node.with(
        node.op(),
        node.operand(0),
        replacing(node, 1, affine.scale()),
        replacing(node, 2, affine.shift()),
        replacing(node, 3, new float[variance.length]),
        replacing(node, 4, variance));
  }

  private static Node convolution(Node node, LayerStep layer) {
    float[] weights = layer.weights().values().clone();
    for (int i = 0; i < weights.length; i++) {
      weights[i] *= layer.affine().scale()[i / layer.shape().patchSize()];
    }
    return node.with(
        node.op(),
        node.operand(0),
        replacing(node, 1, weights),
        replacing(node, 2, layer.affine().shift()));
  }

  private static Value adder(Node node, LayerStep layer) {
    float[] weights = layer.weights().values();
    float[] scale = layer.affine().scale().clone();
    float[] bias = layer.affine().shift().clone();
    if (node.op() instanceof Op.Conv) {
      int[] rows = node.operand(1).type().shape();
      rows[0] *= layer.terms();
      return AdderRewrite.rewrite(node, Tensor.of(weights.clone(), rows), scale, bias);
    }
    return node.with(
        node.op(),
        node.operand(0),
        replacing(node, 1, weights),
        replacing(node, 2, scale),
        replacing(node, 3, bias));
  }

  /** A copy of new values, under an operand's name and in its shape. */
  private static Constant replacing(Node node, int operand, float[] values) {
    Value old = node.operand(operand);
    return new Constant(old.name(), Tensor.of(values.clone(), old.type().shape()));
  }
}
