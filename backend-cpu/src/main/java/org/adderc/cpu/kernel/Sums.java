package org.adderc.cpu.kernel;

/**
 * Where a tile's sums start from, and where they go. A thread reuses one, because as arguments
 * these six values would take registers from the tile's loop.
 */
@SuppressWarnings("ReferenceEquality") // It asks whether an array is the very same one.
public final class Sums {
  private static final float[] NOTHING = {};

  float[] seed = NOTHING;
  int seedStart;
  int seedStride;
  float[] target = NOTHING;
  int targetStart;
  int targetStride;

  /** Sets the values to start from. With a stride of 0, every row starts from the same ones. */
  public Sums from(float[] values, int start, int rowStride) {
    // Skips the collector's write barrier, which costs as much as several of a tile's steps.
    if (seed != values) {
      seed = values;
    }
    seedStart = start;
    seedStride = rowStride;
    return this;
  }

  /** Sets where the results go, which may be where they start from. */
  public Sums into(float[] values, int start, int rowStride) {
    if (target != values) {
      target = values;
    }
    targetStart = start;
    targetStride = rowStride;
    return this;
  }

  /** Starts from the results of the last call. */
  public Sums continued() {
    return from(target, targetStart, targetStride);
  }
}
