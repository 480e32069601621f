package org.adderc.train.loss;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adderc.core.Tensor;
import org.adderc.engine.closeness.Channels;
import org.adderc.ir.graph.Value;
import org.adderc.train.tape.Probe;

/**
 * The squared error of one output, as a mean over its {@link Channels} of each one's relative
 * error. Beyond 1, where a judge stops counting, a sample's error in a channel grows only as a
 * logarithm: a class that the first samples happened not to show must not outweigh all else when it
 * appears.
 */
final class OutputLoss implements Probe {
  private final Value output;
  private final int size;
  private final float[][] targets;
  private final double weight;
  private final double[] losses;
  private final List<Tensor> seen = new ArrayList<>();

  /** For each element of a sample. */
  private final int[] channelOf;

  /** For each channel, the Σ(y − target)² of a sample that counts as 1. */
  private double[] spreads = {};

  /** The weight is that of one sample. */
  OutputLoss(Value output, float[][] targets, double weight) {
    this.output = output;
    this.size = Math.toIntExact(output.type().size());
    this.targets = targets;
    this.weight = weight;
    this.losses = new double[targets.length];
    this.channelOf = new int[size];
  }

  /** Keeps the current targets, for {@link #settle}. */
  void observe() {
    for (float[] shard : targets) {
      for (int start = 0; start < shard.length; start += size) {
        seen.add(Tensor.of(Arrays.copyOfRange(shard, start, start + size), output.type().shape()));
      }
    }
  }

  /** Finds the channels and their scales in the targets seen. */
  void settle() {
    Channels channels = Channels.of(seen);
    seen.clear();
    Arrays.setAll(channelOf, channels::channel);
    spreads = new double[channels.count()];
    Arrays.setAll(spreads, channel -> channels.scale(channel) * size / channels.count());
  }

  double value() {
    return Arrays.stream(losses).sum();
  }

  @Override
  public String node() {
    return output.name();
  }

  @Override
  public void addGradient(int shard, float[] values, float[] gradient) {
    float[] target = targets[shard];
    double share = weight / spreads.length;
    losses[shard] = 0;
    for (int start = 0; start < values.length; start += size) {
      double[] errors = squaredErrors(values, target, start);
      double[] factors = new double[errors.length];
      for (int channel = 0; channel < errors.length; channel++) {
        // A channel that was always zero has no scale to be measured on.
        if (spreads[channel] != 0) {
          double relative = errors[channel] / spreads[channel];
          losses[shard] += share * (relative <= 1 ? relative : 1 + Math.log(relative));
          factors[channel] = 2 * share / Math.max(spreads[channel], errors[channel]);
        }
      }
      for (int i = 0; i < size; i++) {
        gradient[start + i] += (float) (factors[channelOf[i]] * gap(values, target, start + i));
      }
    }
  }

  private double[] squaredErrors(float[] values, float[] target, int start) {
    double[] errors = new double[spreads.length];
    for (int i = 0; i < size; i++) {
      double gap = gap(values, target, start + i);
      errors[channelOf[i]] += gap * gap;
    }
    return errors;
  }

  /** An infinite target is a mask, and nothing to aim at. */
  private static double gap(float[] values, float[] target, int index) {
    return Float.isInfinite(target[index]) ? 0 : values[index] - target[index];
  }
}
