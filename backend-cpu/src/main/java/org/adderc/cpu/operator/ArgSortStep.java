package org.adderc.cpu.operator;

import java.util.Arrays;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.ir.index.AxisSplit;

/**
 * The first positions of each sorted line of float32 values, into an int64 slot. Candidates gather
 * in a short list, which is sorted and cut whenever it fills. A unit is one line.
 *
 * @param wanted how many positions of each line are read; the others are not written
 * @param listSlot int64, with {@link #listLength} elements for each line
 */
public record ArgSortStep(
    AxisSplit split, boolean descending, int wanted, int input, int listSlot, int slot)
    implements Step {
  private static final int SPARE = 32;

  public static int listLength(AxisSplit split, int wanted) {
    return (int) Math.min(split.length(), 2L * wanted + SPARE);
  }

  @Override
  public int units() {
    return split.lines();
  }

  @Override
  public long cycles() {
    return split.lines() * (3L * split.length() + 100L * wanted);
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    long[] lists = frame.tensor(listSlot).longs();
    long[] order = frame.tensor(slot).longs();
    for (int line = from; line < to; line++) {
      int start = split.index(line, 0);
      int list = line * listLength(split, wanted);
      select(frame.arena(), input + start, lists, list);
      for (int position = 0; position < wanted; position++) {
        order[start + position * split.inner()] = (int) lists[list + position];
      }
    }
  }

  private void select(float[] arena, int start, long[] lists, int list) {
    int full = list + listLength(split, wanted);
    int end = list;
    long worst = Long.MAX_VALUE;
    for (int position = 0; position < split.length(); position++) {
      int rank = Ranks.of(arena[start + position * split.inner()]);
      long key = Ranks.key(descending ? ~rank : rank, position);
      if (key < worst) {
        if (end == full) {
          Arrays.sort(lists, list, end);
          end = list + wanted;
          worst = lists[end - 1];
        }
        lists[end++] = key;
      }
    }
    Arrays.sort(lists, list, end);
  }
}
