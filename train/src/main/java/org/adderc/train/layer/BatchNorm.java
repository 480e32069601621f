package org.adderc.train.layer;

import java.util.Arrays;
import java.util.List;
import org.adderc.train.tape.Buffer;
import org.adderc.train.tape.Parameter;
import org.adderc.train.tape.Schedule;

/**
 * Normalises each channel by the statistics of the whole batch.
 *
 * <p>A model file has only the scale and shift that BatchNorm was folded into. So it starts frozen
 * at those, is {@linkplain #thaw thawed} once it has seen some batches, and is {@linkplain #freeze
 * frozen} again to be written. It keeps no running average: that would lag behind the weights, and
 * a distance's mean moves by many deviations when they or p change a little.
 */
public final class BatchNorm implements Affine {
  private static final double EPSILON = 1e-5;

  private final Channels channels;
  private final Parameter gamma;
  private final Parameter beta;
  private final float[] scale;
  private final float[] shift;
  private final float[] mean;
  private final float[] gradientScale;
  private final float[] gradientShift;
  private final Moments batch;
  private final Moments seen;
  private boolean frozen = true;

  BatchNorm(String name, Channels channels, float[] scale, float[] shift) {
    int count = channels.count();
    this.channels = channels;
    this.gamma = new Parameter(name + ".gamma", new float[count], 1);
    this.beta = new Parameter(name + ".beta", new float[count], 1);
    this.scale = scale.clone();
    this.shift = shift.clone();
    this.mean = new float[count];
    this.gradientScale = new float[count];
    this.gradientShift = new float[count];
    this.batch = new Moments(count);
    this.seen = new Moments(count);
  }

  /** Starts afresh the statistics of the batches {@link #seen}. */
  public void forgetBatches() {
    seen.clear();
  }

  /** Starts to follow each batch, with the γ and β that keep its function on the batches seen. */
  public void thaw() {
    for (int channel = 0; channel < scale.length; channel++) {
      gamma.values()[channel] = (float) (scale[channel] * deviation(seen, channel));
      beta.values()[channel] = (float) (shift[channel] + scale[channel] * seen.mean(channel));
    }
    frozen = false;
  }

  /** A copy of the statistics of the batches seen. */
  public Moments seen() {
    Moments copy = new Moments(scale.length);
    copy.add(seen);
    return copy;
  }

  /** Fixes the scale and shift at these statistics. */
  public void freeze(Moments statistics) {
    normaliseBy(statistics);
    frozen = true;
  }

  @Override
  public void reset() {
    Arrays.fill(gamma.values(), 1);
    Arrays.fill(beta.values(), 0);
    frozen = false;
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
    return List.of(gamma, beta);
  }

  @Override
  public float[] centre() {
    return mean;
  }

  @Override
  public void planForward(Schedule schedule, Buffer x) {
    schedule.eachShard(shard -> channels.measure(shard, x.values(shard)));
    schedule.join(this::takeBatch);
  }

  @Override
  public void planBackward(
      Schedule schedule, Buffer x, Buffer y, double[][] sums, double[][] dots) {
    schedule.join(() -> takeGradients(sums, dots));
    schedule.eachShard(shard -> propagate(shard, x.values(shard), y.gradient(shard)));
  }

  private void takeBatch() {
    batch.clear();
    channels.addMomentsTo(batch);
    seen.add(batch);
    if (!frozen) {
      normaliseBy(batch);
    }
  }

  private void normaliseBy(Moments moments) {
    for (int channel = 0; channel < scale.length; channel++) {
      mean[channel] = (float) moments.mean(channel);
      scale[channel] = (float) (gamma.values()[channel] / deviation(moments, channel));
      shift[channel] = (float) (beta.values()[channel] - scale[channel] * moments.mean(channel));
    }
  }

  /** dx = scale·(dy − mean(dy) − x̂·mean(dy·x̂)), which is linear in dy and x. */
  private void takeGradients(double[][] sums, double[][] dots) {
    for (int channel = 0; channel < scale.length; channel++) {
      double sum = Channels.total(sums, channel);
      double dot = Channels.total(dots, channel);
      double deviation = deviation(batch, channel);
      gamma.gradient()[channel] = (float) (dot / deviation);
      beta.gradient()[channel] = (float) sum;
      double share = -scale[channel] / batch.count();
      gradientScale[channel] = (float) (share * dot / (deviation * deviation));
      gradientShift[channel] = (float) (share * sum - gradientScale[channel] * batch.mean(channel));
    }
  }

  private void propagate(int shard, float[] x, float[] dy) {
    channels
        .streams()
        .combine(channels.planes(shard), dy, scale, x, gradientScale, gradientShift, dy);
  }

  private static double deviation(Moments moments, int channel) {
    return Math.sqrt(moments.variance(channel) + EPSILON);
  }
}
