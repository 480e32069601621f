package org.adderc.train.operator;

/** A function of one number, applied to every element. */
final class CurveStep extends ShardStep {
  private final Curve curve;

  CurveStep(Site site, Curve curve) {
    super(site);
    this.curve = curve;
  }

  @Override
  void forward(int shard, int images) {
    float[] x = input.values(shard);
    float[] y = output.values(shard);
    for (int i = 0; i < y.length; i++) {
      y[i] = (float) curve.value().applyAsDouble(x[i]);
    }
  }

  @Override
  void backward(int shard, int images) {
    float[] x = input.values(shard);
    float[] y = output.values(shard);
    float[] dx = input.gradient(shard);
    float[] dy = output.gradient(shard);
    for (int i = 0; i < y.length; i++) {
      dx[i] += dy[i] * (float) curve.slope().applyAsDouble(x[i], y[i]);
    }
  }
}
