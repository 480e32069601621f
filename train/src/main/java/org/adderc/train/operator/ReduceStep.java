package org.adderc.train.operator;

import org.adderc.ir.op.Op;
import org.adderc.ir.op.Op.Reduce.Kind;

/** The sum, mean, largest or smallest value along some axes. */
final class ReduceStep extends ShardStep {
  private final Kind kind;

  /** For each result, the elements of an image that it stands for. */
  private final int[][] members;

  private final float share;

  ReduceStep(Site site, Op.Reduce reduce) {
    super(site);
    this.kind = reduce.kind();
    int[] kept = site.inputShape(0);
    reduce.axes().forEach(axis -> kept[axis] = 1);
    int count = input.size() / output.size();
    this.share = kind == Kind.MEAN ? 1f / count : 1;
    this.members = new int[output.size()][count];
    int[] found = new int[output.size()];
    int[] results = Broadcast.sources(kept, site.inputShape(0));
    for (int element = 0; element < results.length; element++) {
      members[results[element]][found[results[element]]++] = element;
    }
  }

  @Override
  void forward(int shard, int images) {
    float[] x = input.values(shard);
    float[] y = output.values(shard);
    int next = 0;
    for (int image = 0; image < images; image++) {
      int start = input.start(image);
      for (int[] group : members) {
        y[next++] = selects() ? x[selected(x, start, group)] : share * sum(x, start, group);
      }
    }
  }

  @Override
  void backward(int shard, int images) {
    float[] dx = input.gradient(shard);
    float[] dy = output.gradient(shard);
    int next = 0;
    for (int image = 0; image < images; image++) {
      int start = input.start(image);
      for (int[] group : members) {
        float gradient = share * dy[next++];
        if (selects()) {
          dx[selected(input.values(shard), start, group)] += gradient;
        } else {
          for (int member : group) {
            dx[start + member] += gradient;
          }
        }
      }
    }
  }

  private boolean selects() {
    return kind == Kind.MAX || kind == Kind.MIN;
  }

  private int selected(float[] x, int start, int[] group) {
    int best = start + group[0];
    for (int member : group) {
      if (kind == Kind.MAX ? x[start + member] > x[best] : x[start + member] < x[best]) {
        best = start + member;
      }
    }
    return best;
  }

  private static float sum(float[] x, int start, int[] group) {
    float sum = 0;
    for (int member : group) {
      sum += x[start + member];
    }
    return sum;
  }
}
