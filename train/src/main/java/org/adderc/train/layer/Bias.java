package org.adderc.train.layer;

import java.util.Arrays;
import java.util.List;
import org.adderc.train.tape.Buffer;
import org.adderc.train.tape.Parameter;
import org.adderc.train.tape.Schedule;

/** A shift alone, for a convolution whose results are the logits. */
final class Bias implements Affine {
  private final Parameter bias;
  private final float[] ones;

  Bias(String name, float[] initial, int shards) {
    this.bias = new Parameter(name + ".bias", initial, shards);
    this.ones = new float[initial.length];
    Arrays.fill(ones, 1);
  }

  @Override
  public float[] scale() {
    return ones;
  }

  @Override
  public float[] shift() {
    return bias.values();
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(bias);
  }

  @Override
  public void reset() {
    Arrays.fill(bias.values(), 0);
  }

  @Override
  public float[] centre() {
    return ones;
  }

  @Override
  public void planForward(Schedule schedule, Buffer x) {}

  @Override
  public void planBackward(
      Schedule schedule, Buffer x, Buffer y, double[][] sums, double[][] dots) {
    schedule.eachShard(
        shard -> {
          float[] gradient = bias.clearedPart(shard);
          for (int channel = 0; channel < gradient.length; channel++) {
            gradient[channel] = (float) sums[shard][channel];
          }
        });
  }
}
