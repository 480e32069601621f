package org.adderc.convert.fit;

import java.util.Arrays;
import org.adderc.cpu.matrix.PickedRows;

/**
 * What one input adds to a filter's distance at each of its levels, over the patches.
 *
 * <p>A response is |x − level|, less what that is at the input's minimum. So it is zero for every
 * patch at the minimum, and between two levels it is a straight line in the rise u = x − minimum:
 * −u below its level, and u − 2·knot from there on, where the knot is the level's own rise. With
 * the other patches sorted into those stretches once, one visit to each serves all the levels.
 */
final class Responses {
  private static final int STRETCHES = Levels.COUNT - 1;

  private final int patches;
  private final float low;
  private final float[] levels;
  private final float[] knots = new float[Levels.COUNT];

  /** The patches above the minimum and their rises, stretch by stretch. */
  private final char[] picks;

  private final float[] rises;
  private final int[] starts = new int[STRETCHES + 1];

  private final float[] means = new float[Levels.COUNT];
  private final float[][] covariances = new float[Levels.COUNT][Levels.COUNT];

  Responses(float[] values, Levels.Ends ends) {
    Levels.Extent extent = Levels.Extent.of(values);
    patches = values.length;
    low = extent.low();
    levels = Levels.of(values, extent, ends);
    for (int level = 1; level < Levels.COUNT; level++) {
      knots[level] = levels[level] - low;
    }
    int[] places = places(values);
    picks = new char[starts[STRETCHES]];
    rises = new float[picks.length];
    sort(values, places);
    measure();
  }

  /** For each patch, 0 at the minimum and otherwise 1 + its stretch. Also sets the starts. */
  private int[] places(float[] values) {
    int[] places = new int[patches];
    for (int level = 0; level < Levels.TOP; level++) {
      Rows.countAbove(places, values, Math.max(levels[level], low));
    }
    int[] counts = new int[STRETCHES + 1];
    for (int place : places) {
      counts[place]++;
    }
    for (int stretch = 0; stretch < STRETCHES; stretch++) {
      starts[stretch + 1] = starts[stretch] + counts[stretch + 1];
    }
    return places;
  }

  private void sort(float[] values, int[] places) {
    // Patches at the minimum are sorted too, to the end: a branch to skip them is unpredictable.
    char[] order = new char[patches];
    int[] next = new int[STRETCHES + 1];
    next[0] = picks.length;
    System.arraycopy(starts, 0, next, 1, STRETCHES);
    for (int patch = 0; patch < patches; patch++) {
      order[next[places[patch]]++] = (char) patch;
    }
    for (int pick = 0; pick < picks.length; pick++) {
      picks[pick] = order[pick];
      rises[pick] = values[order[pick]] - low;
    }
  }

  private void measure() {
    double[] sums = new double[Levels.COUNT];
    double[][] products = new double[Levels.COUNT][Levels.COUNT];
    for (int stretch = 0; stretch < STRETCHES; stretch++) {
      double count = starts[stretch + 1] - starts[stretch];
      double rise = 0;
      double square = 0;
      for (int pick = starts[stretch]; pick < starts[stretch + 1]; pick++) {
        rise += rises[pick];
        square += (double) rises[pick] * rises[pick];
      }
      for (int a = 0; a < Levels.COUNT; a++) {
        double sum = offset(a, stretch) * count + sign(a, stretch) * rise;
        double sumByRise = offset(a, stretch) * rise + sign(a, stretch) * square;
        sums[a] += sum;
        for (int b = 0; b < Levels.COUNT; b++) {
          products[a][b] += offset(b, stretch) * sum + sign(b, stretch) * sumByRise;
        }
      }
    }
    for (int a = 0; a < Levels.COUNT; a++) {
      means[a] = (float) (sums[a] / patches);
      for (int b = 0; b < Levels.COUNT; b++) {
        covariances[a][b] = (float) ((products[a][b] - sums[a] * sums[b] / patches) / patches);
      }
    }
  }

  private float offset(int level, int stretch) {
    return level <= stretch ? -2 * knots[level] : 0;
  }

  private static float sign(int level, int stretch) {
    return level <= stretch ? 1 : -1;
  }

  float level(int index) {
    return levels[index];
  }

  /** The mean of |x − level| over the patches. */
  double meanDistance(int level) {
    return Math.abs((double) low - levels[level]) + means[level];
  }

  /** The mean of each level's response. */
  float[] means() {
    return means;
  }

  /** Those of the levels' responses with each other. Level 0's response is the input itself. */
  float[][] covariances() {
    return covariances;
  }

  /** The slope in x of each −|x − level|, on average. The ends keep theirs if x never varies. */
  float[] slopes() {
    float[] slopes = new float[Levels.COUNT];
    float variance = covariances[0][0];
    for (int level = 0; level < Levels.COUNT; level++) {
      slopes[level] = variance > 0 ? -covariances[0][level] / variance : -sign(level, 0);
    }
    return slopes;
  }

  /** Sets {@code products[column][level]} to the mean product of a column and a response. */
  void correlate(PickedRows rows, float[] line, float[][] products) {
    for (float[] byLevel : products) {
      Arrays.fill(byLevel, 0);
    }
    for (int stretch = 0; stretch < STRETCHES; stretch++) {
      rows.sum(picks, rises, starts[stretch], starts[stretch + 1], line);
      for (int column = 0; column < products.length; column++) {
        float plain = line[column] / patches;
        float byRise = line[PickedRows.WIDTH + column] / patches;
        for (int level = 0; level < Levels.COUNT; level++) {
          products[column][level] += offset(level, stretch) * plain + sign(level, stretch) * byRise;
        }
      }
    }
  }

  /** Adds {@code shares[column][level]} times each response to each column. */
  void addTo(PickedRows rows, float[] line, float[][] shares) {
    Arrays.fill(line, 0);
    for (int column = 0; column < shares.length; column++) {
      for (float share : shares[column]) {
        line[PickedRows.WIDTH + column] -= share;
      }
    }
    // With each stretch, one more level lies below x, and its response turns from falling to
    // rising.
    for (int stretch = 0; stretch < STRETCHES; stretch++) {
      for (int column = 0; column < shares.length; column++) {
        line[column] -= 2 * knots[stretch] * shares[column][stretch];
        line[PickedRows.WIDTH + column] += 2 * shares[column][stretch];
      }
      rows.add(picks, rises, starts[stretch], starts[stretch + 1], line);
    }
  }
}
