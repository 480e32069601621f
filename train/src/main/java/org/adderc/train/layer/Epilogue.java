package org.adderc.train.layer;

import org.adderc.train.tape.Buffer;
import org.adderc.train.tape.Schedule;
import org.adderc.train.tape.Vectors;

/** BatchNorm or a bias, a residual add and a clamp, fused: two passes forward and two backward. */
final class Epilogue {
  private final Channels channels;
  private final Buffer input;
  private final Affine affine;
  private final Tail tail;
  private final double[][] sums;
  private final double[][] dots;

  Epilogue(Channels channels, Buffer input, Affine affine, Tail tail) {
    this.channels = channels;
    this.input = input;
    this.affine = affine;
    this.tail = tail;
    this.sums = new double[channels.shards()][channels.count()];
    this.dots = new double[channels.shards()][channels.count()];
  }

  void planForward(Schedule schedule) {
    affine.planForward(schedule, input);
    schedule.eachShard(this::forward);
  }

  /** Leaves the input's gradient where the output's was. */
  void planBackward(Schedule schedule) {
    schedule.eachShard(this::backward);
    affine.planBackward(schedule, input, tail.output(), sums, dots);
  }

  private void forward(int shard) {
    Buffer residual = tail.residual();
    channels
        .streams()
        .scaleShift(
            channels.planes(shard),
            input.values(shard),
            affine.scale(),
            affine.shift(),
            residual == null ? null : residual.values(shard),
            tail.clamp(),
            tail.output().values(shard));
  }

  private void backward(int shard) {
    float[] dy = tail.output().gradient(shard);
    channels
        .streams()
        .maskAndSum(
            channels.planes(shard),
            dy,
            tail.output().values(shard),
            tail.clamp(),
            input.values(shard),
            affine.centre(),
            sums[shard],
            dots[shard]);
    Buffer residual = tail.residual();
    if (residual != null && residual.needsGradient()) {
      Vectors.add(dy, residual.gradient(shard));
    }
  }
}
