package org.adderc.train.operator;

import org.adderc.ir.index.AxisSplit;
import org.adderc.ir.op.Op;

/** Local response normalisation: y = x·d^−β, where d = bias + α/size·Σx² over nearby channels. */
final class LrnStep extends ShardStep {
  private final Op.Lrn lrn;
  private final AxisSplit channels;

  LrnStep(Site site, Op.Lrn lrn) {
    super(site);
    this.lrn = lrn;
    this.channels = AxisSplit.of(site.outputShape(), 1);
  }

  @Override
  void forward(int shard, int images) {
    float[] x = input.values(shard);
    float[] y = output.values(shard);
    for (int line = 0; line < images * channels.lines(); line++) {
      for (int channel = 0; channel < channels.length(); channel++) {
        int i = channels.index(line, channel);
        y[i] = x[i] * (float) Math.pow(divisor(x, line, channel), -lrn.beta());
      }
    }
  }

  @Override
  void backward(int shard, int images) {
    float[] x = input.values(shard);
    float[] y = output.values(shard);
    float[] dx = input.gradient(shard);
    float[] dy = output.gradient(shard);
    for (int line = 0; line < images * channels.lines(); line++) {
      for (int channel = 0; channel < channels.length(); channel++) {
        int i = channels.index(line, channel);
        float divisor = divisor(x, line, channel);
        dx[i] += dy[i] * (float) Math.pow(divisor, -lrn.beta());
        float byNeighbour = -2 * lrn.beta() * lrn.alpha() / lrn.size() * dy[i] * y[i] / divisor;
        for (int near = first(channel); near <= last(channel); near++) {
          int j = channels.index(line, near);
          dx[j] += byNeighbour * x[j];
        }
      }
    }
  }

  private float divisor(float[] x, int line, int channel) {
    float squares = 0;
    for (int near = first(channel); near <= last(channel); near++) {
      float value = x[channels.index(line, near)];
      squares += value * value;
    }
    return lrn.bias() + lrn.alpha() / lrn.size() * squares;
  }

  private int first(int channel) {
    return Math.max(0, channel - (lrn.size() - 1) / 2);
  }

  private int last(int channel) {
    return Math.min(channels.length() - 1, channel + lrn.size() / 2);
  }
}
