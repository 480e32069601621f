package org.adderc.cpu.operator;

import org.adderc.cpu.kernel.Aligned;
import org.adderc.cpu.kernel.Formula;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Machine;
import org.adderc.cpu.kernel.RowLoop;
import org.adderc.cpu.kernel.Tiling;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.ir.index.AxisSplit;
import org.adderc.ir.op.Op;

/**
 * A reduction along one axis, which folds rows into one by a formula. Short rows are folded many at
 * a time, as one long row. A unit is a band of adjacent results.
 */
public final class ReduceStep implements Step {
  private static final int BAND = 512;

  /** A formula's call costs as much as folding about this many values one by one. */
  private static final int SHORTEST_CALL = 32;

  /** Below this, as in most global pools, halving a line takes longer than adding it up. */
  private static final int SHORT_LINE = 320;

  private final Op.Reduce.Kind kind;
  private final AxisSplit split;
  private final int input;
  private final int output;
  private final int bands;
  private final RowLoop fold;

  public ReduceStep(
      Op.Reduce.Kind kind, AxisSplit split, int input, int output, KernelSet kernels) {
    this.kind = kind;
    this.split = split;
    this.input = input;
    this.output = output;
    bands = Math.ceilDiv(split.inner(), BAND);
    fold =
        kernels.formula(
            switch (kind) {
              case SUM, MEAN -> Formula.ADD;
              case PRODUCT -> Formula.MUL;
              case MAX -> Formula.MAX;
              case MIN -> Formula.MIN;
            });
  }

  @Override
  public int units() {
    return split.outer() * bands;
  }

  @Override
  public long cycles() {
    return (long) split.lines() * split.length() / 4 + 50L * units();
  }

  @Override
  public int scratchSize() {
    return BAND;
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    float[] arena = frame.arena();
    float divisor = kind == Op.Reduce.Kind.MEAN ? split.length() : 1;
    if (adds() && split.inner() == 1 && split.length() < SHORT_LINE) {
      for (int line = from; line < to; line++) {
        arena[output + line] = sum(arena, input + line * split.length(), split.length()) / divisor;
      }
      return;
    }
    for (int unit = from; unit < to; unit++) {
      int column = unit % bands * BAND;
      int width = Math.min(BAND, split.inner() - column);
      int start = input + unit / bands * split.length() * split.inner() + column;
      int target = output + unit / bands * split.inner() + column;
      if (split.inner() < SHORTEST_CALL) {
        foldShortRows(arena, start, target, scratch);
      } else {
        foldRows(arena, start, split.length(), split.inner(), width, scratch);
        System.arraycopy(scratch.values(), Aligned.START, arena, target, width);
      }
      for (int index = target; index < target + width; index++) {
        arena[index] /= divisor;
      }
    }
  }

  /** In four chains, since each addition waits for the one before. */
  private static float sum(float[] values, int start, int count) {
    float a = 0;
    float b = 0;
    float c = 0;
    float d = 0;
    int end = start + count;
    for (int index = start; index < end - 3; index += 4) {
      a += values[index];
      b += values[index + 1];
      c += values[index + 2];
      d += values[index + 3];
    }
    for (int index = end - count % 4; index < end; index++) {
      a += values[index];
    }
    return (a + b) + (c + d);
  }

  /** Into the scratch. To fold in place it takes whole vectors, and so reads past a row's end. */
  private void foldRows(
      float[] arena, int start, int count, int pitch, int width, Scratch scratch) {
    float[] totals = scratch.values();
    int at = Aligned.START;
    int length = Tiling.wholeVectors(width);
    System.arraycopy(arena, start, totals, at, length);
    for (int row = 1; row < count; row++) {
      fold.run(totals, at, arena, start + row * pitch, totals, at, length, scratch.parameters());
    }
  }

  private void foldShortRows(float[] arena, int start, int target, Scratch scratch) {
    int inner = split.inner();
    float[] totals = scratch.values();
    int at = Aligned.START;
    int bundle = Integer.highestOneBit(Math.min(BAND / inner, split.length() / 2));
    if (bundle < Machine.LANES || bundle * inner < SHORTEST_CALL) {
      for (int column = 0; column < inner; column++) {
        arena[target + column] = foldColumn(arena, start + column, split.length());
      }
      return;
    }
    int bundles = split.length() / bundle;
    foldRows(arena, start, bundles, bundle * inner, bundle * inner, scratch);
    int done = bundles * bundle;
    while (bundle > Machine.LANES) {
      bundle /= 2;
      int length = bundle * inner;
      fold.run(totals, at, totals, at + length, totals, at, length, scratch.parameters());
      if (split.length() - done >= bundle) {
        fold.run(totals, at, arena, start + done * inner, totals, at, length, scratch.parameters());
        done += bundle;
      }
    }
    for (int column = 0; column < inner; column++) {
      float total = foldColumn(totals, at + column, bundle);
      for (int row = done; row < split.length(); row++) {
        total = combine(total, arena[start + row * inner + column]);
      }
      arena[target + column] = total;
    }
  }

  private float foldColumn(float[] values, int start, int count) {
    float total = values[start];
    for (int row = 1; row < count; row++) {
      total = combine(total, values[start + row * split.inner()]);
    }
    return total;
  }

  private boolean adds() {
    return kind == Op.Reduce.Kind.SUM || kind == Op.Reduce.Kind.MEAN;
  }

  private float combine(float a, float b) {
    if (adds()) {
      return a + b;
    }
    if (kind == Op.Reduce.Kind.PRODUCT) {
      return a * b;
    }
    return kind == Op.Reduce.Kind.MAX ? Math.max(a, b) : Math.min(a, b);
  }
}
