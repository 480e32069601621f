package org.adderc.train.layer;

import java.io.Serializable;
import java.util.Arrays;
import org.adderc.cpu.train.Planes;
import org.adderc.cpu.train.Streams;

/** The mean and variance of each channel, over values that may arrive in parts. */
public final class Moments implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[] means;
  private final double[] squares;
  private double count;

  Moments(int channels) {
    this.means = new double[channels];
    this.squares = new double[channels];
  }

  /** Becomes the moments of one array. */
  void measure(Streams streams, Planes planes, float[] x) {
    streams.moments(planes, x, means, squares);
    count = (double) planes.images() * planes.size();
  }

  /** Takes in other values, by Chan's rule, which never subtracts large sums. */
  public void add(Moments other) {
    double share = other.count / (count + other.count);
    for (int channel = 0; channel < means.length; channel++) {
      double gap = other.means[channel] - means[channel];
      means[channel] += gap * share;
      squares[channel] += other.squares[channel] + gap * gap * count * share;
    }
    count += other.count;
  }

  void clear() {
    Arrays.fill(means, 0);
    Arrays.fill(squares, 0);
    count = 0;
  }

  double count() {
    return count;
  }

  public double mean(int channel) {
    return means[channel];
  }

  public double variance(int channel) {
    return squares[channel] / count;
  }
}
