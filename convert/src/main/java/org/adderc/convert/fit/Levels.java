package org.adderc.convert.fit;

import java.util.Arrays;
import org.adderc.passes.quantize.Grid;

/**
 * The values that the weights on one input may take: an end below all its values, quantiles of what
 * lies above its minimum, and an end above. After a ReLU, much of an input is the minimum itself.
 */
final class Levels {
  private static final double[] QUANTILES = {0.2, 0.4, 0.58, 0.74, 0.87, 0.96};

  static final int COUNT = QUANTILES.length + 2;
  static final int TOP = COUNT - 1;

  /** Quantiles need not be exact, so only this many patches are sorted. */
  private static final int SORTED_PATCHES = 1024;

  private Levels() {}

  /** Where the outer levels of a layer's inputs go. */
  sealed interface Ends {
    float below(float low, float high);

    float above(float low, float high);
  }

  /**
   * Well clear of the samples. Beyond a weight the slope turns over, and inputs to come will go
   * further than those seen.
   *
   * @param usualRange the room for an input whose own range is smaller
   * @param least zero if no input of the layer is ever negative, or else −∞
   */
  record Clear(float usualRange, float least) implements Ends {
    @Override
    public float below(float low, float high) {
      return Math.max(least, low - Math.max(high - low, usualRange));
    }

    @Override
    public float above(float low, float high) {
      return high + Math.max(high - low, usualRange);
    }

    static Clear of(PatchMatrix inputs) {
      float ranges = 0;
      boolean signed = false;
      for (int input = 0; input < inputs.rows(); input++) {
        Extent extent = Extent.of(inputs.row(input));
        ranges += extent.high() - extent.low();
        signed |= extent.low() < 0;
      }
      return new Clear(ranges / inputs.rows(), signed ? Float.NEGATIVE_INFINITY : 0);
    }
  }

  /** At the ends of a grid, which no input passes. */
  record OnGrid(Grid grid) implements Ends {
    @Override
    public float below(float low, float high) {
      return grid.lowest();
    }

    @Override
    public float above(float low, float high) {
      return grid.highest();
    }
  }

  record Extent(float low, float high) {
    static Extent of(float[] values) {
      float low = Float.POSITIVE_INFINITY;
      float high = Float.NEGATIVE_INFINITY;
      for (float value : values) {
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
      return new Extent(low, high);
    }
  }

  /** The levels for an input's values, in rising order. Each inner one is one of those values. */
  static float[] of(float[] values, Extent extent, Ends ends) {
    float[] levels = new float[COUNT];
    Arrays.fill(levels, ends.above(extent.low(), extent.high()));
    levels[0] = ends.below(extent.low(), extent.high());
    float[] above = sortedAbove(extent.low(), values);
    for (int index = 0; index < QUANTILES.length && above.length > 0; index++) {
      levels[1 + index] = above[(int) (QUANTILES[index] * above.length)];
    }
    return levels;
  }

  private static float[] sortedAbove(float low, float[] values) {
    float[] above = new float[Math.min(SORTED_PATCHES, values.length)];
    int count = 0;
    for (int index = 0; index < above.length; index++) {
      float value = values[(int) ((long) index * values.length / above.length)];
      if (value > low) {
        above[count++] = value;
      }
    }
    Arrays.sort(above, 0, count);
    return Arrays.copyOf(above, count);
  }
}
