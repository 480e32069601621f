package org.adderc.cpu.step;

import org.adderc.ir.index.AxisSplit;

/** The type and the layout in which a plan keeps a value. */
public sealed interface Storage {
  /** The word whose two or four fields all have one level. */
  static float filled(int fields, int level) {
    return Float.intBitsToFloat(level * (fields == 2 ? 0x00010001 : 0x01010101));
  }

  /** float32 in the arena, dense and in row-major order. */
  record Floats() implements Storage {}

  /** Any other type, in a tensor of its own. */
  record Typed() implements Storage {}

  /**
   * The levels of an N×C×… value in the arena, for integer layers: a 32-bit word holds neighbouring
   * channels of one group, the first in its lowest bits, and each word has a plane of its own. The
   * zero point fills a group's last word. A word of one channel holds its level as a float.
   *
   * @param top no level is higher, and no weight of a layer that reads them
   */
  record Words(Levels levels, int groups, int channelsPerWord, int top) implements Storage {
    /** The planes for one group of so many channels. */
    public int planes(int channels) {
      return Math.ceilDiv(channels, channelsPerWord);
    }

    /** The words of a value of this shape. */
    public int size(int[] shape) {
      AxisSplit split = AxisSplit.of(shape, 1);
      return split.lines() * groups * planes(split.length() / groups);
    }

    /** The word whose channels all have one level. */
    public float filledWith(int level) {
      return channelsPerWord == 1 ? level : Storage.filled(channelsPerWord, level);
    }

    /** Whether no word of a value of so many channels needs filling. */
    public boolean isFull(int channels) {
      return channels % (groups * channelsPerWord) == 0;
    }
  }
}
