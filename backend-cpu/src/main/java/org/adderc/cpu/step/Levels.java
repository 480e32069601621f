package org.adderc.cpu.step;

import java.util.Optional;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Finish;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Elements;

/**
 * The grid that a Quantize node rounds to.
 *
 * @param low the lowest level, less the zero point
 * @param high the highest level, less the zero point
 */
public record Levels(float step, float low, float high, int zeroPoint) {
  /** For a Quantize or Dequantize of 8-bit levels, with one constant, positive scale. */
  public static Optional<Levels> of(Node node) {
    if (!node.isConstantFrom(1) || node.constant(1).size() != 1 || node.constant(2).size() != 1) {
      return Optional.empty();
    }
    float step = node.constant(1).floats()[0];
    Tensor zero = node.constant(2);
    if (!(step > 0) || Elements.heapBytes(zero.type()) != 1) {
      return Optional.empty();
    }
    int zeroPoint = (int) Elements.getLong(zero, 0);
    float low = (float) (Elements.lowest(zero.type()) - zeroPoint);
    float high = (float) (Elements.highest(zero.type()) - zeroPoint);
    return Optional.of(new Levels(step, low, high, zeroPoint));
  }

  public static Levels of(Finish.Quantize step) {
    return new Levels(step.scale(), -step.zeroPoint(), 255 - step.zeroPoint(), step.zeroPoint());
  }

  /** No level that it gives or pads with is higher. */
  public int top() {
    return zeroPoint + (int) Math.max(0, Math.rint(high));
  }

  /** The level that stands for −∞. */
  public int bottom() {
    return zeroPoint + (int) Math.rint(Math.min(low, high));
  }

  /** The grid that gives what this one gives after a clamp. Rounding keeps order, so one exists. */
  public Levels after(Op.Clamp clamp) {
    float newLow = Math.clamp(clamp.min() / step, low, high);
    float newHigh = Math.clamp(clamp.max() / step, low, high);
    return new Levels(step, newLow, newHigh, zeroPoint);
  }
}
