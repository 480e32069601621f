package org.adderc.cpu.operator;

import org.adderc.cpu.kernel.Aligned;
import org.adderc.cpu.kernel.Formula;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Machine;
import org.adderc.cpu.kernel.RowLoop;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.ir.index.AxisSplit;
import org.adderc.ir.index.ResizeAxis;
import org.adderc.ir.op.Op;

/** Resizes one axis. A unit is everything at one position of the axes before it. */
public final class ResampleStep implements Step {
  private final AxisSplit split;
  private final int length;
  private final int taps;
  private final int[] sources;
  private final float[] weights;

  /** Whether each output is one input, as with the nearest neighbour. */
  private final boolean copies;

  private final int input;
  private final int output;
  private final RowLoop addScaled;

  /** The split is the input's. */
  public ResampleStep(ResizeAxis axis, AxisSplit split, int input, int output, KernelSet kernels) {
    this.split = split;
    this.length = axis.outputLength();
    this.taps = axis.taps();
    this.sources = new int[length * taps];
    this.weights = new float[length * taps];
    this.input = input;
    this.output = output;
    this.addScaled = kernels.formula(Formula.AFFINE_SUM);
    boolean allOnes = true;
    for (int index = 0; index < sources.length; index++) {
      sources[index] = axis.source(index / taps, index % taps) * split.inner();
      weights[index] = (float) axis.weight(index / taps, index % taps);
      allOnes &= weights[index] == 1;
    }
    copies = taps == 1 && allOnes;
  }

  @Override
  public int units() {
    return split.outer();
  }

  @Override
  public long cycles() {
    return (long) split.lines() * sources.length;
  }

  @Override
  public int scratchSize() {
    return 2 * Scratch.ROW;
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    float[] arena = frame.arena();
    int inner = split.inner();
    for (int outer = from; outer < to; outer++) {
      int x = input + outer * split.length() * inner;
      int y = output + outer * length * inner;
      if (copies) {
        copy(arena, x, y);
      } else if (inner < Machine.LANES) {
        for (int column = 0; column < inner; column++) {
          blendValues(arena, x + column, y + column);
        }
      } else {
        for (int column = 0; column < inner; column += Scratch.ROW) {
          blendRows(arena, x + column, y + column, Math.min(Scratch.ROW, inner - column), scratch);
        }
      }
    }
  }

  private void copy(float[] arena, int x, int y) {
    int inner = split.inner();
    if (inner == 1) {
      for (int position = 0; position < sources.length; position++) {
        arena[y + position] = arena[x + sources[position]];
      }
      return;
    }
    for (int position = 0; position < sources.length; position++) {
      System.arraycopy(arena, x + sources[position], arena, y + position * inner, inner);
    }
  }

  private void blendValues(float[] arena, int x, int y) {
    // A loop of two turns costs several times its arithmetic.
    if (taps == 2) {
      for (int position = 0; position < length; position++) {
        int index = 2 * position;
        arena[y + position * split.inner()] =
            weights[index] * arena[x + sources[index]]
                + weights[index + 1] * arena[x + sources[index + 1]];
      }
      return;
    }
    for (int position = 0; position < length; position++) {
      float sum = 0;
      for (int index = position * taps; index < (position + 1) * taps; index++) {
        sum += weights[index] * arena[x + sources[index]];
      }
      arena[y + position * split.inner()] = sum;
    }
  }

  /** The sums go back and forth between two rows of the scratch, and at last to the result. */
  private void blendRows(float[] arena, int x, int y, int width, Scratch scratch) {
    float[] parameters = scratch.parameters();
    parameters[1] = 0;
    parameters[2] = Op.Clamp.NONE.min();
    parameters[3] = Op.Clamp.NONE.max();
    for (int position = 0; position < length; position++) {
      float[] sums = Scratch.zeros();
      int start = 0;
      for (int tap = 0; tap < taps; tap++) {
        boolean isLast = tap == taps - 1;
        float[] next = isLast ? arena : scratch.values();
        int nextStart =
            isLast ? y + position * split.inner() : Aligned.START + tap % 2 * Scratch.ROW;
        parameters[0] = weights[position * taps + tap];
        addScaled.run(
            arena,
            x + sources[position * taps + tap],
            sums,
            start,
            next,
            nextStart,
            width,
            parameters);
        sums = next;
        start = nextStart;
      }
    }
  }
}
