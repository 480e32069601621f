package org.adderc.cpu.operator;

import org.adderc.core.InvalidModelException;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.ir.index.AxisSplit;

/**
 * A Gather of float32 values by indices that are computed. A unit is what one index takes.
 *
 * @param subject how a message names the node
 * @param count of the indices in the slot
 */
public record GatherStep(
    String subject, AxisSplit split, int input, int slot, int count, int output) implements Step {

  @Override
  public int units() {
    return split.outer() * count;
  }

  @Override
  public long cycles() {
    return units() * (20L + split.inner() / 4);
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    float[] arena = frame.arena();
    long[] indices = frame.tensor(slot).longs();
    int inner = split.inner();
    try {
      for (int unit = from; unit < to; unit++) {
        int row = unit / count * split.length() + split.named(indices[unit % count]);
        System.arraycopy(arena, input + row * inner, arena, output + unit * inner, inner);
      }
    } catch (ArithmeticException e) {
      throw new InvalidModelException(subject + ": " + e.getMessage(), e);
    }
  }
}
