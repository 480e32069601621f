package org.adderc.engine.closeness;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adderc.core.Tensor;
import org.adderc.ir.index.Strides;
import org.adderc.ir.type.Elements;

/**
 * An output cut into channels, each of which is judged on its own scale. Otherwise a detector's box
 * coordinates, in hundreds of pixels, would swamp its scores.
 */
public final class Channels {
  /** With fewer values than this, a channel has no scale to speak of, and all count as one. */
  private static final int FEWEST_VALUES = 8;

  /** Another axis than the second must halve the typical variance within a channel to be taken. */
  private static final double CLEARLY_NARROWER = Math.log(2);

  /** A channel that varies by less than this share of its size is constant, but for rounding. */
  private static final double ROUNDING = 1e-3;

  private final int stride;
  private final double[] means;
  private final double[] variances;

  /** Element i lies in channel i ÷ stride mod count. */
  private Channels(List<Tensor> batches, int stride, int count) {
    this.stride = stride;
    means = new double[count];
    variances = new double[count];
    long[] seen = new long[count];
    for (Tensor batch : batches) {
      for (int index = 0; index < batch.size(); index++) {
        double value = Elements.getDouble(batch, index);
        if (Double.isFinite(value)) {
          int channel = channel(index);
          double step = value - means[channel];
          means[channel] += step / ++seen[channel];
          variances[channel] += step * (value - means[channel]);
        }
      }
    }
    Arrays.setAll(variances, channel -> variances[channel] / Math.max(1, seen[channel]));
  }

  /**
   * Finds the channels of an original's output. Exporters put them on any axis, and it is the one
   * whose slices are narrowest, since each then holds one kind of quantity.
   */
  public static Channels of(List<Tensor> batches) {
    int[] shape = batches.getFirst().shape();
    if (shape.length == 0) {
      return new Channels(batches, 1, 1);
    }
    int usual = Math.min(1, shape.length - 1);
    Channels best = along(usual, shape, batches);
    double width = best.logWidth() - CLEARLY_NARROWER;
    for (int axis = usual + 1; axis < shape.length; axis++) {
      Channels other = along(axis, shape, batches);
      if (other.logWidth() < width) {
        best = other;
        width = other.logWidth();
      }
    }
    return best;
  }

  private static Channels along(int axis, int[] shape, List<Tensor> batches) {
    long values = (long) batches.size() * Strides.size(shape, 0, shape.length);
    return shape[axis] == 0 || values / shape[axis] < FEWEST_VALUES
        ? new Channels(batches, 1, 1)
        : new Channels(batches, Strides.size(shape, axis + 1, shape.length), shape[axis]);
  }

  private double logWidth() {
    return Arrays.stream(variances)
        .filter(variance -> variance > 0)
        .map(Math::log)
        .average()
        .orElse(Double.POSITIVE_INFINITY);
  }

  public int count() {
    return means.length;
  }

  /** The channel of a batch's element. */
  public int channel(int index) {
    return index / stride % means.length;
  }

  /** What a channel's mean squared error is measured against. It is 0 if all its values were. */
  public double scale(int channel) {
    return Math.max(variances[channel], Math.pow(ROUNDING * means[channel], 2));
  }

  /** Compares some of the original's batches with another model's. */
  public OutputCloseness compare(String name, List<Tensor> expected, List<Tensor> actual) {
    Sums[] sums = new Sums[means.length];
    Arrays.setAll(sums, _ -> new Sums());
    for (int batch = 0; batch < actual.size(); batch++) {
      Tensor wanted = expected.get(batch);
      Tensor given = actual.get(batch);
      for (int index = 0; index < wanted.size(); index++) {
        int channel = channel(index);
        sums[channel].add(
            Elements.getDouble(wanted, index) - means[channel],
            Elements.getDouble(given, index) - means[channel]);
      }
    }
    double error =
        IntStream.range(0, sums.length)
            .mapToDouble(channel -> squaredError(channel, sums[channel]))
            .average()
            .orElseThrow();
    double correlation =
        IntStream.range(0, sums.length)
            .filter(channel -> variances[channel] > 0)
            .mapToDouble(channel -> sums[channel].correlation())
            .average()
            .orElse(0);
    return new OutputCloseness(name, Math.sqrt(error), correlation);
  }

  /** At most 1, where the channel is lost: one that hardly varies must not outweigh all others. */
  private double squaredError(int channel, Sums sums) {
    if (sums.differences == 0 || Double.isInfinite(sums.differences)) {
      return sums.differences;
    }
    return Math.min(1, sums.differences / sums.count / scale(channel));
  }

  private static final class Sums {
    private long count;
    private double original;
    private double other;
    private double originalSquares;
    private double otherSquares;
    private double products;
    private double differences;

    void add(double expected, double actual) {
      if (!Double.isFinite(expected) || !Double.isFinite(actual)) {
        differences += Double.compare(expected, actual) == 0 ? 0 : Double.POSITIVE_INFINITY;
        return;
      }
      count++;
      original += expected;
      other += actual;
      originalSquares += expected * expected;
      otherSquares += actual * actual;
      products += expected * actual;
      differences += (actual - expected) * (actual - expected);
    }

    double correlation() {
      double spreads =
          (originalSquares - original * original / count) * (otherSquares - other * other / count);
      return spreads > 0 ? (products - original * other / count) / Math.sqrt(spreads) : 0;
    }
  }
}
