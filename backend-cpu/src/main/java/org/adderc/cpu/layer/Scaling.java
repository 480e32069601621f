package org.adderc.cpu.layer;

import org.adderc.cpu.kernel.BlockLoop;

/** For each filter, what turns its sum into the layer's result, as a {@link BlockLoop}'s table. */
final class Scaling {
  /** The one entry for rows that are results already. Adding −0 changes no float. */
  static final Scaling NONE = new Scaling(1, false).set(0, 0, 1, -0f);

  final float[] table;

  /** Whether sums are 32-bit integers. Only those have offsets. */
  final boolean ofIntegers;

  Scaling(int filters, boolean ofIntegers) {
    this.table = new float[Math.multiplyExact(filters, BlockLoop.ENTRY_SIZE)];
    this.ofIntegers = ofIntegers;
  }

  /** The result is scale·(sum + offset) + bias. */
  Scaling set(int filter, int offset, float scale, float bias) {
    int entry = filter * BlockLoop.ENTRY_SIZE;
    table[entry] = Float.intBitsToFloat(offset);
    table[entry + 1] = scale;
    table[entry + 2] = bias;
    return this;
  }

  int filters() {
    return table.length / BlockLoop.ENTRY_SIZE;
  }
}
