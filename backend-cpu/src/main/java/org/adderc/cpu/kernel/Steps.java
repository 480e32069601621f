package org.adderc.cpu.kernel;

import java.util.Arrays;
import java.util.List;

/**
 * Where each step of one call of a {@link Tile} finds its vectors. Being a table, they make a
 * convolution's taps, a pool's window and a matrix's rows all the same loop.
 */
public final class Steps {
  /** The most in one call: 256 levels of 255 still fit 16 unsigned bits. */
  public static final int MAX = 256;

  /** An unrolled tile looks this many steps ahead for the end. */
  private static final int END_MARKS = 4;

  /** Offsets that are not negative, and then the marks, which are. */
  final int[] offsets;

  private Steps(int[] table, Span span) {
    offsets = Arrays.copyOfRange(table, span.start(), span.end() + END_MARKS);
    Arrays.fill(offsets, span.size(), offsets.length, -1);
  }

  /** Cuts a table of offsets into blocks that are short enough. */
  public static Steps[] blocks(int[] offsets) {
    return blocks(offsets, Span.evenly(offsets.length, MAX));
  }

  /** Cuts it into these spans, none of them longer than {@link #MAX}. */
  public static Steps[] blocks(int[] offsets, List<Span> spans) {
    Steps[] blocks = new Steps[spans.size()];
    for (int index = 0; index < blocks.length; index++) {
      blocks[index] = new Steps(offsets, spans.get(index));
    }
    return blocks;
  }

  /** The blocks for vectors that lie a fixed distance apart. */
  public static Steps[] blocks(int count, int distance) {
    int[] offsets = new int[count];
    for (int step = 0; step < count; step++) {
      offsets[step] = step * distance;
    }
    return blocks(offsets);
  }

  /** Any number of steps, which only a {@link Sweep} takes. */
  public static Steps ofSweep(int[] offsets) {
    return new Steps(offsets, new Span(0, offsets.length));
  }

  /** From 1 to {@link #MAX} steps, a fixed distance apart. */
  public static Steps of(int count, int distance) {
    return blocks(count, distance)[0];
  }

  public int count() {
    return offsets.length - END_MARKS;
  }
}
