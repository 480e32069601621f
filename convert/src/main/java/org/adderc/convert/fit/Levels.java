package org.adderc.convert.fit;

import java.util.Arrays;

/**
 * The values that the weights on each input may take: its minimum, its maximum, and quantiles of
 * what lies above the minimum (after a ReLU, much of an input is the minimum itself).
 */
final class Levels {
  private static final double[] QUANTILES = {0.2, 0.4, 0.58, 0.74, 0.87, 0.96};
  static final int COUNT = QUANTILES.length + 2;

  /** Quantiles need not be exact, so only this many patches are sorted. */
  private static final int SORTED_PATCHES = 1024;

  private final float[] levels;
  private final float[] meanDistances;

  Levels(PatchMatrix inputs, Tasks tasks) {
    levels = new float[inputs.rows() * COUNT];
    meanDistances = new float[levels.length];
    tasks.forEach(
        inputs.rows(),
        (_, input) -> {
          place(inputs, input);
          measure(inputs, input);
        });
  }

  float value(int input, int level) {
    return levels[input * COUNT + level];
  }

  /** The mean of |x − level| over the patches. */
  float meanDistance(int input, int level) {
    return meanDistances[input * COUNT + level];
  }

  private void place(PatchMatrix inputs, int input) {
    float low = Float.POSITIVE_INFINITY;
    float high = Float.NEGATIVE_INFINITY;
    for (int chunk = 0; chunk < inputs.chunks(); chunk++) {
      float[] values = inputs.values(chunk);
      int width = inputs.width(chunk);
      for (int at = input * width, end = at + width; at < end; at++) {
        low = Math.min(low, values[at]);
        high = Math.max(high, values[at]);
      }
    }
    float[] above = sortedAbove(low, inputs, input);
    levels[input * COUNT] = low;
    for (int index = 0; index < QUANTILES.length; index++) {
      levels[input * COUNT + 1 + index] =
          above.length == 0 ? high : above[(int) (QUANTILES[index] * above.length)];
    }
    levels[input * COUNT + COUNT - 1] = high;
  }

  private static float[] sortedAbove(float low, PatchMatrix inputs, int input) {
    float[] above = new float[Math.min(SORTED_PATCHES, inputs.patches())];
    int count = 0;
    for (int index = 0; index < above.length; index++) {
      float value = inputs.get(input, (int) ((long) index * inputs.patches() / above.length));
      if (value > low) {
        above[count++] = value;
      }
    }
    Arrays.sort(above, 0, count);
    return Arrays.copyOf(above, count);
  }

  private void measure(PatchMatrix inputs, int input) {
    float[] x = new float[inputs.width(0)];
    float[][] sums = new float[COUNT][x.length];
    for (int chunk = 0; chunk < inputs.chunks(); chunk++) {
      inputs.read(chunk, input, x);
      for (int level = 0; level < COUNT; level++) {
        Rows.addDistances(sums[level], x, value(input, level), 0, inputs.width(chunk));
      }
    }
    for (int level = 0; level < COUNT; level++) {
      double total = 0;
      for (float sum : sums[level]) {
        total += sum;
      }
      meanDistances[input * COUNT + level] = (float) (total / inputs.patches());
    }
  }
}
