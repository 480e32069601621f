package org.adderc.ir.op;

import java.util.List;

/**
 * One of the steps that a {@link Op.Fused} layer applies to each of its results. An operator that
 * is such a step means what it means as a node.
 */
public sealed interface Finish
    permits Op.Clamp, Op.Activation, Op.Unary, Finish.Residual, Finish.Gate, Finish.Quantize {
  /** Adds the node's last operand, which has the result's shape. A layer has at most one. */
  record Residual() implements Finish {}

  /** x·gate(x). With a sigmoid that is SiLU, and with a hard one hard-swish. */
  record Gate(Op gate) implements Finish {}

  /** Rounds to uint8 levels. No step comes after it. */
  record Quantize(float scale, int zeroPoint) implements Finish {}

  /** How many of the leading steps are a residual and then a clamp, each of them optional. */
  static int countPlain(List<Finish> steps) {
    int count = !steps.isEmpty() && steps.getFirst() instanceof Residual ? 1 : 0;
    return count < steps.size() && steps.get(count) instanceof Op.Clamp ? count + 1 : count;
  }

  /** The clamp that some steps end with, or one that changes nothing. */
  static Op.Clamp lastClamp(List<Finish> steps) {
    return !steps.isEmpty() && steps.getLast() instanceof Op.Clamp clamp ? clamp : Op.Clamp.NONE;
  }
}
