package org.adderc.train.operator;

import java.util.function.DoubleBinaryOperator;
import org.adderc.train.tape.Buffer;

/** A function of two numbers, with broadcasting. */
final class BinaryStep extends ShardStep {
  private final Surface surface;
  private final Buffer second;
  private final int[] firstSources;
  private final int[] secondSources;

  BinaryStep(Site site, Surface surface) {
    super(site);
    this.surface = surface;
    this.second = site.inputs().get(1);
    this.firstSources = Broadcast.sources(site.inputShape(0), site.outputShape());
    this.secondSources = Broadcast.sources(site.inputShape(1), site.outputShape());
  }

  @Override
  void forward(int shard, int images) {
    float[] y = output.values(shard);
    for (int image = 0; image < images; image++) {
      for (int i = 0; i < output.size(); i++) {
        y[output.start(image) + i] = apply(surface.value(), shard, image, i);
      }
    }
  }

  @Override
  void backward(int shard, int images) {
    addGradient(input, firstSources, surface.byA(), shard, images);
    addGradient(second, secondSources, surface.byB(), shard, images);
  }

  private void addGradient(
      Buffer operand, int[] sources, DoubleBinaryOperator slope, int shard, int images) {
    if (!operand.needsGradient()) {
      return;
    }
    float[] dx = operand.gradient(shard);
    float[] dy = output.gradient(shard);
    for (int image = 0; image < images; image++) {
      for (int i = 0; i < output.size(); i++) {
        dx[operand.start(image) + sources[i]] +=
            dy[output.start(image) + i] * apply(slope, shard, image, i);
      }
    }
  }

  private float apply(DoubleBinaryOperator function, int shard, int image, int element) {
    float a = input.values(shard)[input.start(image) + firstSources[element]];
    float b = second.values(shard)[second.start(image) + secondSources[element]];
    return (float) function.applyAsDouble(a, b);
  }
}
