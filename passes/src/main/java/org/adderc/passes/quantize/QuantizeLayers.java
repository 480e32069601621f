package org.adderc.passes.quantize;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.passes.edit.Layers;

/**
 * Puts adder layers in QDQ form: input and weights each come from a Dequantize with the one scale
 * and zero point of the layer's grid. Below 8 bits, a clamp before the Quantize sets the width.
 */
public final class QuantizeLayers implements Graph.Rule {
  private final Map<Node, Grid> grids;

  /** Layers that read one value on one grid share its quantizer. */
  private final Map<Source, Node> rounded = new HashMap<>();

  private record Source(Value value, Grid grid) {}

  private QuantizeLayers(Map<Node, Grid> grids) {
    this.grids = grids;
  }

  /** The float adder layers with constant parameters, in the graph's order. */
  public static List<Node> candidates(Graph graph) {
    return graph.nodes().stream().filter(QuantizeLayers::isCandidate).toList();
  }

  /** Quantizes each of the {@link #candidates} that has a grid. */
  public static Graph apply(Graph graph, Map<Node, Grid> grids) {
    return graph.rewrite(new QuantizeLayers(grids));
  }

  @Override
  public Value apply(Node original, Node layer) {
    Grid grid = grids.get(original);
    if (grid == null) {
      return layer;
    }
    Source source = new Source(layer.operand(0), grid);
    return onGrid(layer, rounded.computeIfAbsent(source, _ -> roundedInput(layer, grid)), grid);
  }

  private static boolean isCandidate(Node node) {
    return node.op() instanceof Op.AdderConv && node.isConstantFrom(1);
  }

  private static Node roundedInput(Node layer, Grid grid) {
    String name = layer.name();
    Value x = layer.operand(0);
    if (grid.bits() < Grid.MOST_BITS) {
      x = Node.of(name + "/clip", grid.clamp(), x);
    }
    Constant scale = Constant.scalar(name + ".step", grid.scale());
    Constant zeroPoint = new Constant(name + ".zero_point", Tensor.zeros(ElementType.UINT8));
    zeroPoint.tensor().bytes()[0] = (byte) grid.zeroPoint();
    Node codes = Node.of(name + "/quantize", new Op.Quantize(0), x, scale, zeroPoint);
    return Node.of(name + "/dequantize", new Op.Dequantize(0), codes, scale, zeroPoint);
  }

  private static Node onGrid(Node layer, Node input, Grid grid) {
    if (!isCandidate(layer)) {
      throw new IllegalArgumentException(layer.name() + " is not a float adder layer");
    }
    Constant codes = new Constant(layer.operand(1).name(), codes(layer.constant(1), grid));
    Node weights =
        Node.of(layer.name() + "/weights", input.op(), Layers.replaceFirst(input, codes));
    Constant bias = Constant.floats(layer.operand(3).name(), biasWithOverhang(layer, grid));
    return layer.with(layer.op(), input, weights, layer.operand(2), bias);
  }

  private static Tensor codes(Tensor weights, Grid grid) {
    float[] values = weights.floats();
    Tensor codes = Tensor.zeros(ElementType.UINT8, weights.shape());
    byte[] bytes = codes.bytes();
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) grid.code(values[i]);
    }
    return codes;
  }

  /**
   * For x on the grid and a weight w beyond its end c, |x − w| = |x − c| + |w − c|. The second part
   * does not depend on x, so clamping a weight loses nothing.
   */
  private static float[] biasWithOverhang(Node layer, Grid grid) {
    float[] weights = layer.constant(1).floats();
    float[] scale = layer.constant(2).floats();
    float[] bias = layer.constant(3).floats().clone();
    int terms = ((Op.Layer) layer.op()).terms();
    for (int filter = 0; filter < bias.length; filter++) {
      int patch = weights.length / bias.length / terms;
      double overhang = 0;
      for (int term = 0; term < terms; term++) {
        int start = (filter * terms + term) * patch;
        overhang += Op.AdderConv.ratio(term) * overhang(weights, start, start + patch, grid);
      }
      bias[filter] = (float) (bias[filter] - scale[filter] * overhang);
    }
    return bias;
  }

  private static double overhang(float[] weights, int from, int to, Grid grid) {
    double overhang = 0;
    for (int i = from; i < to; i++) {
      double weight = weights[i];
      overhang += Math.abs(weight - Math.clamp(weight, grid.lowest(), grid.highest()));
    }
    return overhang;
  }
}
