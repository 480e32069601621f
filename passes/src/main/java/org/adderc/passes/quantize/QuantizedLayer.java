package org.adderc.passes.quantize;

import java.util.List;
import java.util.Optional;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.passes.edit.Constants;
import org.adderc.passes.edit.Layers;
import org.jspecify.annotations.Nullable;

/**
 * An adder layer that is in QDQ form.
 *
 * @param inputCodes the uint8 value that its input is dequantized from
 * @param weightCodes its weights, as uint8
 */
public record QuantizedLayer(Node layer, Grid grid, Value inputCodes, Constant weightCodes) {
  /** Recognises a layer whose input and weights are uint8 with one scale and zero point. */
  public static Optional<QuantizedLayer> of(Node node) {
    if (node.op() instanceof Op.AdderConv
        && node.isConstantFrom(2)
        && node.operand(0) instanceof Node input
        && node.operand(1) instanceof Node weights
        && input.op() instanceof Op.Dequantize
        && weights.op() instanceof Op.Dequantize
        && weights.operand(0) instanceof Constant weightCodes) {
      Grid grid = byteGrid(input).orElse(null);
      if (grid != null && byteGrid(weights).equals(Optional.of(grid))) {
        Value codes = input.operand(0);
        return Optional.of(new QuantizedLayer(node, narrowed(grid, codes), codes, weightCodes));
      }
    }
    return Optional.empty();
  }

  /** The quantized layers of a graph, in its order. */
  public static List<QuantizedLayer> allOf(Graph graph) {
    return graph.nodes().stream().map(QuantizedLayer::of).flatMap(Optional::stream).toList();
  }

  /** The float layer with the same weights and bias, which reads its input unrounded. */
  public Node inFloat() {
    Constant weights = Constants.fold((Node) layer.operand(1));
    Constant named = new Constant(weightCodes.name(), weights.tensor());
    return layer.withOperands(Layers.replaceFirst(layer, floatInput(), named));
  }

  /** The nodes that round its input, in order: clamp, Quantize and Dequantize, as it has them. */
  public List<Node> inputPath() {
    Node dequantize = (Node) layer.operand(0);
    Value x = quantizedFrom(inputCodes, grid);
    if (x == null) {
      return List.of(dequantize);
    }
    return grid.bits() < Grid.MOST_BITS
        ? List.of((Node) x, (Node) inputCodes, dequantize)
        : List.of((Node) inputCodes, dequantize);
  }

  private Value floatInput() {
    Node first = inputPath().getFirst();
    return first.op() instanceof Op.Dequantize ? first : first.operand(0);
  }

  /** The grid with as many bits as the clamp before the quantizer leaves. */
  private static Grid narrowed(Grid grid, Value codes) {
    if (quantizedFrom(codes, grid) instanceof Node x && x.op() instanceof Op.Clamp clamp) {
      for (int bits = Grid.FEWEST_BITS; bits < Grid.MOST_BITS; bits++) {
        if (grid.zeroPoint() < 1 << bits) {
          Grid narrow = new Grid(grid.scale(), grid.zeroPoint(), bits);
          if (narrow.clamp().equals(clamp)) {
            return narrow;
          }
        }
      }
    }
    return grid;
  }

  /** The float value that these codes stand for, if they were made with the grid's spacing. */
  private static @Nullable Value quantizedFrom(Value codes, Grid grid) {
    boolean matches =
        codes instanceof Node node
            && node.op() instanceof Op.Quantize
            && byteGrid(node)
                .equals(Optional.of(new Grid(grid.scale(), grid.zeroPoint(), Grid.MOST_BITS)));
    return matches ? ((Node) codes).operand(0) : null;
  }

  /** The 8-bit grid of a Quantize or Dequantize, if it has one uint8 zero point and one scale. */
  public static Optional<Grid> byteGrid(Node quantizer) {
    if (!quantizer.isConstantFrom(1)) {
      return Optional.empty();
    }
    Tensor scale = quantizer.constant(1);
    Tensor zeroPoint = quantizer.constant(2);
    if (scale.size() != 1 || zeroPoint.size() != 1 || zeroPoint.type() != ElementType.UINT8) {
      return Optional.empty();
    }
    float step = scale.floats()[0];
    boolean usable = step > 0 && Float.isFinite(step);
    int zero = Byte.toUnsignedInt(zeroPoint.bytes()[0]);
    return usable ? Optional.of(new Grid(step, zero, Grid.MOST_BITS)) : Optional.empty();
  }
}
