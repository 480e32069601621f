package org.adderc.train.operator;

import org.adderc.passes.quantize.Grid;
import org.adderc.train.tape.Vectors;

/**
 * Quantization, holding the real values that the levels stand for. The gradient passes straight
 * through the rounding, and stops where the grid ends.
 */
final class RoundStep extends ShardStep {
  private final Grid grid;

  RoundStep(Site site, Grid grid) {
    super(site);
    this.grid = grid;
  }

  @Override
  void forward(int shard, int images) {
    Vectors.round(grid, input.values(shard), output.values(shard));
  }

  @Override
  void backward(int shard, int images) {
    float[] x = input.values(shard);
    float[] dx = input.gradient(shard);
    float[] dy = output.gradient(shard);
    float low = grid.lowest() - grid.scale() / 2;
    float high = grid.highest() + grid.scale() / 2;
    for (int i = 0; i < x.length; i++) {
      if (x[i] >= low && x[i] <= high) {
        dx[i] += dy[i];
      }
    }
  }
}
