package org.adderc.train.layer;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.adderc.cpu.train.Planes;
import org.adderc.train.tape.Buffer;

/** Some of the values of each of a layer's input channels, drawn evenly from the batches seen. */
final class InputSample {
  private static final int MOST_KEPT = 512;
  private static final int DRAWS_PER_PLANE = 128;

  private final Buffer input;
  private final Channels channels;
  private final SplittableRandom random = new SplittableRandom(0);
  private final float[][] values;

  /** For each channel, the sum of its lowest 0, 1, 2 … values. */
  private final double[][] sumsBelow;

  private long draws;
  private int kept;

  InputSample(Buffer input, Channels channels) {
    this.input = input;
    this.channels = channels;
    this.values = new float[channels.count()][MOST_KEPT];
    this.sumsBelow = new double[channels.count()][MOST_KEPT + 1];
  }

  /** Draws from the batch that the input holds. */
  void observe() {
    for (int shard = 0; shard < channels.shards(); shard++) {
      Planes planes = channels.planes(shard);
      for (int image = 0; image < planes.images(); image++) {
        drawFrom(input.values(shard), image * planes.channels() * planes.size(), planes.size());
      }
    }
  }

  /** Reservoir sampling: each draw so far has the same chance to be among those kept. */
  private void drawFrom(float[] x, int start, int plane) {
    for (int draw = 0; draw < Math.min(DRAWS_PER_PLANE, plane); draw++) {
      draws++;
      long place = kept < MOST_KEPT ? kept++ : random.nextLong(draws);
      if (place < MOST_KEPT) {
        int position = start + random.nextInt(plane);
        for (int channel = 0; channel < values.length; channel++) {
          values[channel][(int) place] = x[position + channel * plane];
        }
      }
    }
  }

  /** Ends the drawing, after which the means below can be asked for. */
  void settle() {
    for (int channel = 0; channel < values.length; channel++) {
      Arrays.sort(values[channel], 0, kept);
      for (int i = 0; i < kept; i++) {
        sumsBelow[channel][i + 1] = sumsBelow[channel][i] + values[channel][i];
      }
    }
  }

  double mean(int channel) {
    return sumsBelow[channel][kept] / kept;
  }

  /** The mean of |x − w|. */
  double meanDistance(int channel, float weight) {
    int below = countBelow(channel, weight);
    double[] sums = sumsBelow[channel];
    return ((double) weight * (2 * below - kept) + sums[kept] - 2 * sums[below]) / kept;
  }

  /** The derivative of that by w. */
  double meanSlope(int channel, float weight) {
    return (2.0 * countBelow(channel, weight) - kept) / kept;
  }

  private int countBelow(int channel, float weight) {
    float[] sorted = values[channel];
    int first = 0;
    for (int length = kept; length > 1; length -= length / 2) {
      first += sorted[first + length / 2 - 1] < weight ? length / 2 : 0;
    }
    return sorted[first] < weight ? first + 1 : first;
  }
}
