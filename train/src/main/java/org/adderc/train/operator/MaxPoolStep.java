package org.adderc.train.operator;

import org.adderc.cpu.train.LayerShape;
import org.adderc.cpu.train.PoolKernel;
import org.adderc.ir.op.Op;

/** Max pooling. The gradient goes to the first largest value of each window. */
final class MaxPoolStep extends ShardStep {
  private final PoolKernel kernel;
  private final int rowsPerImage;

  MaxPoolStep(Site site, Op.Pool pool) {
    super(site);
    int[] dims = site.inputShape(0);
    this.kernel = site.kernels().maxPool(LayerShape.of(pool.window(), dims[1], dims, dims[1]));
    this.rowsPerImage = dims[0];
  }

  @Override
  void forward(int shard, int images) {
    kernel.forward(shard, input.values(shard), output.values(shard), images * rowsPerImage);
  }

  @Override
  void backward(int shard, int images) {
    float[] dy = output.gradient(shard);
    kernel.addGradient(
        shard, input.values(shard), dy, input.gradient(shard), images * rowsPerImage);
  }
}
