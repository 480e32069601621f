package org.adderc.cpu.operator;

import org.adderc.cpu.kernel.Aligned;
import org.adderc.cpu.kernel.Formula;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.RowLoop;
import org.adderc.cpu.kernel.Tiling;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.ir.index.AxisSplit;

/**
 * Softmax or its logarithm. A unit is some lines along the axis, which are laid end to end so that
 * even the shortest fill the vectors of the exponential.
 */
public final class SoftmaxStep implements Step {
  private final AxisSplit split;
  private final boolean log;
  private final int input;
  private final int output;
  private final int linesPerUnit;
  private final int room;
  private final RowLoop exp;

  public SoftmaxStep(AxisSplit split, boolean log, int input, int output, KernelSet kernels) {
    this.split = split;
    this.log = log;
    this.input = input;
    this.output = output;
    linesPerUnit = Math.max(1, Scratch.ROW / split.length());
    room = Tiling.wholeVectors(linesPerUnit * split.length());
    exp = kernels.formula(Formula.EXP);
  }

  @Override
  public int units() {
    return Math.ceilDiv(split.lines(), linesPerUnit);
  }

  @Override
  public long cycles() {
    return 8L * split.lines() * split.length();
  }

  @Override
  public int scratchSize() {
    return Math.multiplyExact(2, room);
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    float[] arena = frame.arena();
    float[] values = scratch.values();
    int at = Aligned.START;
    for (int unit = from; unit < to; unit++) {
      int first = unit * linesPerUnit;
      int count = Math.min(linesPerUnit, split.lines() - first);
      for (int line = 0; line < count; line++) {
        lessLargest(
            arena, input + split.index(first + line, 0), values, at + line * split.length());
      }
      exp.run(
          values, at, values, at, values, at + room, count * split.length(), scratch.parameters());
      for (int line = 0; line < count; line++) {
        normalise(values, at + line * split.length(), arena, output + split.index(first + line, 0));
      }
    }
  }

  private void lessLargest(float[] arena, int x, float[] values, int at) {
    // Ranks compare without a branch, and sooner than floats do.
    int rank = Integer.MIN_VALUE;
    for (int position = 0; position < split.length(); position++) {
      values[at + position] = arena[x + position * split.inner()];
      rank = Math.max(rank, Ranks.of(values[at + position]));
    }
    float largest = Ranks.value(rank);
    for (int index = at; index < at + split.length(); index++) {
      values[index] -= largest;
    }
  }

  private void normalise(float[] values, int at, float[] arena, int y) {
    double sum = 0;
    for (int position = 0; position < split.length(); position++) {
      sum += values[at + room + position];
    }
    int source = log ? at : at + room;
    float scale = log ? 1 : (float) (1 / sum);
    float shift = log ? (float) Math.log(sum) : 0;
    for (int position = 0; position < split.length(); position++) {
      arena[y + position * split.inner()] = values[source + position] * scale - shift;
    }
  }
}
