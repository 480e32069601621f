package org.adderc.passes.convert;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.type.Elements;

/**
 * Recognises the layers with which detectors decode their predictions. A formula gave their
 * weights, and no training did.
 */
final class Decoders {
  /** Fewer learnt weights than this may rise steadily by chance. */
  private static final int FEWEST_BINS = 4;

  /** Allows for weights that were stored in half precision. */
  private static final double STEP_TOLERANCE = 0.02;

  private static final int BOX_COORDINATES = 4;

  private Decoders() {}

  static boolean isFixed(Node node) {
    if (!(node.op() instanceof Op.Conv(Window window, int group))
        || window.taps() != 1
        || !node.isConstantFrom(1)) {
      return false;
    }
    Tensor weights = node.constant(1);
    boolean oneFilterAGroup = weights.dimension(0) == group;
    return (oneFilterAGroup && takesExpectation(node)) || changesBoxCoordinates(weights);
  }

  /** Weighs the probabilities of some bins by the bins' positions. */
  private static boolean takesExpectation(Node node) {
    int bins = node.constant(1).dimension(1);
    if (bins < FEWEST_BINS) {
      return false;
    }
    float[] weights = node.constant(1).floats();
    DoubleSummaryStatistics steps =
        IntStream.range(0, weights.length)
            .filter(i -> i % bins > 0)
            .mapToDouble(i -> weights[i] - weights[i - 1])
            .summaryStatistics();
    boolean evenlySpaced = steps.getMax() - steps.getMin() <= STEP_TOLERANCE * steps.getMax();
    return steps.getMin() > 0 && (evenlySpaced || isRearrangedSoftmax(node.operand(0)));
  }

  private static boolean isRearrangedSoftmax(Value value) {
    Value source = value;
    while (source instanceof Node node
        && (node.op() instanceof Op.View || node.op() instanceof Op.Transpose)) {
      source = node.operand(0);
    }
    return source instanceof Node node && node.op() instanceof Op.Softmax;
  }

  /** Between a centre with a size and two corners, every weight is 0, ±½ or ±1. */
  private static boolean changesBoxCoordinates(Tensor weights) {
    return weights.dimension(0) == BOX_COORDINATES
        && weights.dimension(1) == BOX_COORDINATES
        && Arrays.stream(Elements.toDoubles(weights))
            .map(Math::abs)
            .allMatch(weight -> weight == 0 || weight == 0.5 || weight == 1);
  }
}
