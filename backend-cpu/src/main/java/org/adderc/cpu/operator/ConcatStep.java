package org.adderc.cpu.operator;

import java.util.ArrayList;
import java.util.List;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;

/** Joins values along an axis. A unit is one contiguous block of a part that is not in place. */
public final class ConcatStep implements Step {
  /** The first block of a part: where it is, where it goes, and its size. */
  private record Copy(int source, int target, int size) {}

  private final List<Copy> copies = new ArrayList<>();
  private final int blocks;
  private final int blockSize;

  /** For parts that start at these places, and have so many blocks of these sizes. */
  public ConcatStep(int blocks, int[] starts, int[] sizes, int output) {
    int target = output;
    for (int part = 0; part < starts.length; part++) {
      if (blocks > 1 || starts[part] != target) {
        copies.add(new Copy(starts[part], target, sizes[part]));
      }
      target += sizes[part];
    }
    this.blocks = blocks;
    this.blockSize = target - output;
  }

  @Override
  public int units() {
    return blocks * copies.size();
  }

  @Override
  public long cycles() {
    return blocks * copies.stream().mapToLong(Copy::size).sum() / 4;
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    float[] arena = frame.arena();
    for (int unit = from; unit < to; unit++) {
      int block = unit / copies.size();
      Copy copy = copies.get(unit % copies.size());
      int source = copy.source() + block * copy.size();
      System.arraycopy(arena, source, arena, copy.target() + block * blockSize, copy.size());
    }
  }
}
