package org.adderc.train.layer;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.adderc.ir.op.Op.Clamp;
import org.adderc.train.tape.Buffer;
import org.adderc.train.tape.Parameter;
import org.adderc.train.tape.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * A scale and shift under which a sample's result does not depend on the rest of its batch.
 *
 * <p>A batch's own statistics vary by more than a fitted model differs from its teacher, the more
 * so where few samples fit in memory. But a fixed shift will not do either, as a distance's mean
 * moves by many deviations when its weights change a little. So this subtracts the mean that the
 * {@linkplain ExpectedSums weights predict}: y = s·gain·(x − centre) + mean + deviation·offset,
 * with s, the mean and the deviation those of the model as it came.
 */
public final class Anchor implements Affine {
  private final Channels channels;
  private final @Nullable ExpectedSums expected;
  private final Parameter gain;
  private final Parameter offset;
  private final float[] firstScale;
  private final float[] firstShift;
  private final float[] scale;
  private final float[] shift;
  private final float[] centre;
  private final float[] zeros;
  private final double[] firstExpected;
  private final double[] nowExpected;
  private final double[] byCentre;
  private final Moments seen;
  private boolean frozen = true;

  /** The expected sums are null where no layer comes before. */
  Anchor(
      String name,
      Channels channels,
      float[] scale,
      float[] shift,
      @Nullable ExpectedSums expected) {
    int count = channels.count();
    this.channels = channels;
    this.expected = expected;
    this.gain = new Parameter(name + ".gain", new float[count], 1);
    this.offset = new Parameter(name + ".offset", new float[count], 1);
    this.firstScale = scale.clone();
    this.firstShift = shift.clone();
    this.scale = scale.clone();
    this.shift = shift.clone();
    this.centre = new float[count];
    this.zeros = new float[count];
    this.firstExpected = new double[count];
    this.nowExpected = new double[count];
    this.byCentre = new double[count];
    this.seen = new Moments(count);
    Arrays.fill(gain.values(), 1);
  }

  /** Keeps the statistics of the batches seen, and from now on follows the parameters. */
  public void thaw() {
    if (expected != null) {
      expected.settle();
      expected.compute(firstExpected);
    }
    frozen = false;
  }

  /** Brings the scale and the shift up to date with the parameters and the layer's weights. */
  public void follow() {
    if (frozen) {
      return;
    }
    if (expected != null) {
      expected.compute(nowExpected);
    }
    for (int channel = 0; channel < scale.length; channel++) {
      double middle = seen.mean(channel) + (nowExpected[channel] - firstExpected[channel]);
      double mean = firstShift[channel] + firstScale[channel] * seen.mean(channel);
      centre[channel] = (float) middle;
      scale[channel] = firstScale[channel] * gain.values()[channel];
      shift[channel] =
          (float) (mean + deviation(channel) * offset.values()[channel] - scale[channel] * middle);
    }
  }

  @Override
  public void reset() {
    throw new IllegalStateException("random weights have no statistics to be anchored to");
  }

  @Override
  public float[] scale() {
    return scale;
  }

  @Override
  public float[] shift() {
    return shift;
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(gain, offset);
  }

  @Override
  public float[] centre() {
    return centre;
  }

  @Override
  public void planForward(Schedule schedule, Buffer x) {}

  @Override
  public void planBackward(
      Schedule schedule, Buffer x, Buffer y, double[][] sums, double[][] dots) {
    schedule.join(() -> takeGradients(sums, dots));
    schedule.eachShard(shard -> propagate(shard, y.gradient(shard)));
  }

  /** Counts a batch of the model as it came into the statistics. */
  void observe(Buffer x) {
    channels.observe(x, seen);
    if (expected != null) {
      expected.observe();
    }
  }

  /** Adds the part of the weights' gradient that passes through the centre. */
  void addWeightGradient(float[] dw) {
    Objects.requireNonNull(expected).addGradient(byCentre, dw);
  }

  private void takeGradients(double[][] sums, double[][] dots) {
    for (int channel = 0; channel < scale.length; channel++) {
      double sum = Channels.total(sums, channel);
      gain.gradient()[channel] = (float) (firstScale[channel] * Channels.total(dots, channel));
      offset.gradient()[channel] = (float) (deviation(channel) * sum);
      byCentre[channel] = -scale[channel] * sum;
    }
  }

  private void propagate(int shard, float[] dy) {
    channels.streams().scaleShift(channels.planes(shard), dy, scale, zeros, null, Clamp.NONE, dy);
  }

  private double deviation(int channel) {
    return Math.abs(firstScale[channel]) * Math.sqrt(seen.variance(channel));
  }
}
