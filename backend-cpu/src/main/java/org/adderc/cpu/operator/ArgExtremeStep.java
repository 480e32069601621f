package org.adderc.cpu.operator;

import java.util.Arrays;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.ir.index.AxisSplit;
import org.adderc.ir.op.Op;

/** ArgMax or ArgMin of float32 values, into an int64 slot. A unit is a band of adjacent lines. */
public record ArgExtremeStep(Op.ArgExtreme op, AxisSplit split, int input, int slot)
    implements Step {
  private static final int BAND = 512;

  @Override
  public int units() {
    return split.outer() * bands();
  }

  @Override
  public long cycles() {
    return 3L * split.lines() * split.length();
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    long[] best = frame.tensor(slot).longs();
    for (int unit = from; unit < to; unit++) {
      int column = unit % bands() * BAND;
      int first = unit / bands() * split.inner() + column;
      int end = first + Math.min(BAND, split.inner() - column);
      int start = input + split.index(first, 0);
      if (split.inner() == 1) {
        best[first] = bestOfLine(frame.arena(), start);
      } else {
        bestOfBand(frame.arena(), start, best, first, end);
      }
      for (int line = first; line < end; line++) {
        best[line] = tieBreak((int) best[line]);
      }
    }
  }

  private long bestOfLine(float[] arena, int start) {
    long best = Long.MIN_VALUE;
    for (int position = 0; position < split.length(); position++) {
      best = Math.max(best, key(arena[start + position], position));
    }
    return best;
  }

  private void bestOfBand(float[] arena, int start, long[] best, int first, int end) {
    Arrays.fill(best, first, end, Long.MIN_VALUE);
    for (int position = 0; position < split.length(); position++) {
      int row = start + position * split.inner() - first;
      for (int line = first; line < end; line++) {
        best[line] = Math.max(best[line], key(arena[row + line], position));
      }
    }
  }

  private long key(float value, int position) {
    return Ranks.key(Ranks.of(op.largest() ? value : -value), tieBreak(position));
  }

  /** It is its own inverse. */
  private int tieBreak(int position) {
    return op.lastOfEqual() ? position : ~position;
  }

  private int bands() {
    return Math.ceilDiv(split.inner(), BAND);
  }
}
