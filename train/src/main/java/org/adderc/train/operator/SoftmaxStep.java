package org.adderc.train.operator;

import org.adderc.ir.index.AxisSplit;
import org.adderc.ir.op.Op;

/** A softmax, or its logarithm, inside a network. A final one belongs to the loss. */
final class SoftmaxStep extends ShardStep {
  private final AxisSplit lines;
  private final boolean log;

  SoftmaxStep(Site site, Op.Softmax softmax) {
    super(site);
    this.lines = AxisSplit.of(site.outputShape(), softmax.axis());
    this.log = softmax.log();
  }

  @Override
  void forward(int shard, int images) {
    float[] x = input.values(shard);
    float[] y = output.values(shard);
    for (int line = 0; line < images * lines.lines(); line++) {
      double logSum = LogSumExp.of(x, lines.index(line, 0), lines.length(), lines.inner());
      for (int position = 0; position < lines.length(); position++) {
        int i = lines.index(line, position);
        y[i] = (float) (log ? x[i] - logSum : Math.exp(x[i] - logSum));
      }
    }
  }

  @Override
  void backward(int shard, int images) {
    float[] y = output.values(shard);
    float[] dx = input.gradient(shard);
    float[] dy = output.gradient(shard);
    for (int line = 0; line < images * lines.lines(); line++) {
      float total = 0;
      for (int position = 0; position < lines.length(); position++) {
        int i = lines.index(line, position);
        total += log ? dy[i] : dy[i] * y[i];
      }
      for (int position = 0; position < lines.length(); position++) {
        int i = lines.index(line, position);
        dx[i] += log ? dy[i] - (float) Math.exp(y[i]) * total : y[i] * (dy[i] - total);
      }
    }
  }
}
