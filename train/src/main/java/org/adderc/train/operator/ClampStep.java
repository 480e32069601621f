package org.adderc.train.operator;

import org.adderc.cpu.train.Planes;
import org.adderc.ir.op.Op.Clamp;
import org.adderc.train.tape.Vectors;

/** A clamp that follows no layer. The kernels that serve layers run it, as one long channel. */
final class ClampStep extends ShardStep {
  private static final float[] ONE = {1};
  private static final float[] ZERO = {0};

  private final Clamp clamp;
  private final Planes[] planes;
  private final double[] unusedSums = new double[1];

  ClampStep(Site site, Clamp clamp) {
    super(site);
    this.clamp = clamp;
    this.planes = new Planes[site.shards().count()];
    for (int shard = 0; shard < planes.length; shard++) {
      planes[shard] = new Planes(site.shards().images(shard), 1, output.size());
    }
  }

  @Override
  void forward(int shard, int images) {
    float[] y = output.values(shard);
    site.streams().scaleShift(planes[shard], input.values(shard), ONE, ZERO, null, clamp, y);
  }

  @Override
  void backward(int shard, int images) {
    float[] y = output.values(shard);
    float[] dy = output.gradient(shard);
    site.streams().maskAndSum(planes[shard], dy, y, clamp, y, ZERO, unusedSums, unusedSums);
    Vectors.add(dy, input.gradient(shard));
  }
}
