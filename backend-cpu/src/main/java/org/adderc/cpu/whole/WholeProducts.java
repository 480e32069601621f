package org.adderc.cpu.whole;

import java.util.List;
import java.util.Optional;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;

/** Sums of products of whole numbers. */
record WholeProducts(Parts parts) {
  /** With shorter runs, joining them would cost more than the products. */
  private static final int SHORTEST_RUN = 16;

  /** The bounds of a convolution of whole numbers, if its weights and bias are whole too. */
  static Optional<Bounds> ofConvolution(Node conv, Bounds x) {
    float[] weights = conv.constant(1).floats();
    float[] biases = conv.constant(2).floats();
    int patch = weights.length / biases.length;
    double most = 0;
    for (int filter = 0; filter < biases.length; filter++) {
      double sum = magnitudeIfWhole(biases[filter]);
      for (int index = filter * patch; index < (filter + 1) * patch; index++) {
        sum += magnitudeIfWhole(weights[index]) * x.magnitude();
      }
      most = Math.max(most, sum);
    }
    return Double.isFinite(most) ? Optional.of(new Bounds(-most, most)) : Optional.empty();
  }

  private static double magnitudeIfWhole(float value) {
    return value == Math.rint(value) ? Math.abs(value) : Double.NaN;
  }

  static Bounds ofMatMul(Whole a, Whole b) {
    return a.bounds().times(b.bounds()).summed(depth(a));
  }

  /** A MatMul in runs that are each exact in float32, added up as integers of this type. */
  Optional<Value> inRuns(Whole a, Whole b, ElementType type) {
    int run = (int) (Bounds.MOST_EXACT / a.bounds().times(b.bounds()).magnitude());
    if (run < SHORTEST_RUN) {
      return Optional.empty();
    }
    Value sum = parts.cast(run(a, b, 0, run), type);
    for (int start = run; start < depth(a); start += run) {
      sum = parts.of(Op.Binary.Kind.ADD, sum, parts.cast(run(a, b, start, run), type));
    }
    return Optional.of(sum);
  }

  private Value run(Whole a, Whole b, int start, int length) {
    int end = start + Math.min(length, depth(a) - start);
    return matMul(
        parts.slice(a.floats(), a.floats().type().rank() - 1, start, end),
        parts.slice(b.floats(), Math.max(0, b.floats().type().rank() - 2), start, end));
  }

  /** By a constant matrix it is a fully connected layer, whose weights are packed only once. */
  Value matMul(Value a, Value b) {
    if (!(b instanceof Constant) || b.type().rank() != 2) {
      return parts.of(new Op.MatMul(), a, b);
    }
    Value rows = parts.reshape(a, -1, b.type().dimension(0));
    Value weights = parts.of(new Op.Transpose(List.of(1, 0)), b);
    Value bias = new Constant(b.name(), Tensor.zeros(ElementType.FLOAT32, b.type().dimension(1)));
    Value product = parts.of(new Op.Conv(Window.NONE, 1), rows, weights, bias);
    return parts.reshape(product, parts.node().type().shape());
  }

  private static int depth(Whole a) {
    return a.floats().type().dimension(a.floats().type().rank() - 1);
  }
}
