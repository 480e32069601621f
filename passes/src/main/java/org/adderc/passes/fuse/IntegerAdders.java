package org.adderc.passes.fuse;

import java.util.HashMap;
import java.util.Map;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.passes.edit.Constants;
import org.adderc.passes.edit.Layers;
import org.adderc.passes.quantize.Grid;
import org.adderc.passes.quantize.QuantizedLayer;

/**
 * Lets each quantized adder layer read codes. Input and weights share a scale s and a zero point,
 * so |x − w| is s times the distance between their codes, and s joins the layer's own scale.
 *
 * <p>A layer in any other QDQ form stays a float one, and gets its weights as a constant.
 */
public final class IntegerAdders implements Graph.Rule {
  /**
   * Only layers that can read codes in one layout share a Quantize, so a back end may pack them.
   */
  private final Map<Source, Node> quantizers = new HashMap<>();

  private record Source(Value codes, Grid grid, int groups) {}

  private IntegerAdders() {}

  public static Graph apply(Graph graph) {
    return graph.rewrite(new IntegerAdders());
  }

  @Override
  public Value apply(Node original, Node node) {
    return QuantizedLayer.of(node).map(this::onCodes).orElseGet(() -> withConstantWeights(node));
  }

  private static Node withConstantWeights(Node node) {
    if (node.op() instanceof Op.AdderConv
        && node.operand(1) instanceof Node weights
        && weights.isConstantFrom(0)) {
      return node.withOperands(Layers.replaceFirst(node, node.operand(0), Constants.fold(weights)));
    }
    return node;
  }

  /** Codes that no Quantize on the layer's grid made are made again, which is exact. */
  private static Node newQuantizer(QuantizedLayer quantized) {
    Node dequantize = (Node) quantized.layer().operand(0);
    Value x =
        quantized.inputCodes() instanceof Node codes && quantized.inputPath().contains(codes)
            ? codes.operand(0)
            : dequantize;
    String name = quantized.layer().name() + "/quantize";
    return Node.of(name, new Op.Quantize(0), Layers.replaceFirst(dequantize, x));
  }

  private Node onCodes(QuantizedLayer quantized) {
    Node layer = quantized.layer();
    Op.AdderConv adder = (Op.AdderConv) layer.op();
    float[] scale = layer.constant(2).floats().clone();
    for (int filter = 0; filter < scale.length; filter++) {
      scale[filter] *= quantized.grid().scale();
    }
    Source source = new Source(quantized.inputCodes(), quantized.grid(), adder.group());
    return layer.with(
        new Op.IntegerAdderConv(
            adder.window(), adder.group(), quantized.grid().zeroPoint(), adder.terms()),
        quantizers.computeIfAbsent(source, _ -> newQuantizer(quantized)),
        quantized.weightCodes(),
        Constant.floats(layer.operand(2).name(), scale),
        layer.operand(3));
  }
}
