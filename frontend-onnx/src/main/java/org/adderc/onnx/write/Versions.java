package org.adderc.onnx.write;

import java.util.stream.IntStream;
import org.adderc.core.ElementType;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Sampling;
import org.adderc.ir.op.Window;
import org.adderc.ir.type.TensorType;

/** The versions that a file is written at: 17 and 8, unless an operator needs later ones. */
record Versions(int opset) {
  private static final int USUAL_OPSET = 17;

  static Versions of(Graph graph) {
    return new Versions(
        graph.nodes().stream().mapToInt(Versions::opsetFor).max().orElse(USUAL_OPSET));
  }

  /** The oldest IR version that may carry the opset. */
  int irVersion() {
    if (opset >= 21) {
      return 10;
    }
    return opset >= 19 ? 9 : 8;
  }

  private static int opsetFor(Node node) {
    return switch (node.op()) {
      case Op.Pool(_, Window window) when dropsLastWindow(node, window) -> 22;
      case Op.Quantize _, Op.Dequantize _ when is16Bit(node.operand(2).type().element()) -> 21;
      case Op.GridSample _ when node.type().rank() != 4 -> 20;
      case Op.Reduce _ when node.type().element() == ElementType.BOOL -> 20;
      case Op.Pool(var kind, Window window)
          when kind != Op.Pool.Kind.MAX && Raiser.isDilated(window) ->
          19;
      // Before opset 19, ONNX Runtime also counts what hangs over the pads.
      case Op.Pool pool when pool.window().ceilMode() && WindowRaiser.countsPads(pool) -> 19;
      case Op.Pad(var mode) when mode == Op.Pad.Mode.WRAP -> 19;
      case Op.Resize(Sampling sampling)
          when sampling.coordinates() == Sampling.Coordinates.HALF_PIXEL_SYMMETRIC ->
          19;
      case Op.Resize(Sampling sampling) when sampling.antialias() -> 18;
      case Op.Scatter(var update)
          when update == Op.Scatter.Update.MIN || update == Op.Scatter.Update.MAX ->
          18;
      default -> USUAL_OPSET;
    };
  }

  private static boolean is16Bit(ElementType element) {
    return element == ElementType.INT16 || element == ElementType.UINT16;
  }

  /** Only from opset 22 does shape inference leave out a window that starts past the input. */
  private static boolean dropsLastWindow(Node node, Window window) {
    TensorType x = node.operand(0).type();
    return IntStream.range(0, window.rank())
        .anyMatch(
            index -> x.isFixed(index + 2) && window.dropsLastWindow(index, x.dimension(index + 2)));
  }
}
