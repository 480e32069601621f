package org.adderc.train.operator;

import java.util.Arrays;
import java.util.List;
import org.adderc.core.Tensor;
import org.adderc.ir.index.WindowTaps;
import org.adderc.ir.op.Op;
import org.adderc.ir.reference.Reference;

/** Average pooling. */
final class AverageStep extends ShardStep {
  private final int planeSize;

  /** For each output position, the positions of a plane that its window covers. */
  private final int[][] windows;

  /** For each output position, one over the divisor. */
  private final float[] shares;

  AverageStep(Site site, Op.Pool pool) {
    super(site);
    int[] dims = site.inputShape(0);
    WindowTaps taps = new WindowTaps(pool.window(), dims, site.outputShape());
    int[][] sources = new int[pool.window().taps()][];
    Arrays.setAll(sources, taps::sources);
    this.planeSize = taps.inputPlane();
    this.windows = new int[taps.outputPlane()][];
    Arrays.setAll(windows, position -> window(sources, position));

    // The average of ones shows the divisor, whichever way this pool counts its padding.
    float[] ones = new float[input.size()];
    Arrays.fill(ones, 1);
    float[] averages = Reference.evaluate(site.node(), List.of(Tensor.of(ones, dims))).floats();
    this.shares = new float[windows.length];
    for (int position = 0; position < windows.length; position++) {
      shares[position] = averages[position] / Math.max(1, windows[position].length);
    }
  }

  private static int[] window(int[][] sourcesByTap, int position) {
    return Arrays.stream(sourcesByTap)
        .mapToInt(sources -> sources[position])
        .filter(source -> source != WindowTaps.PADDING)
        .toArray();
  }

  @Override
  void forward(int shard, int images) {
    float[] x = input.values(shard);
    float[] y = output.values(shard);
    int next = 0;
    for (int plane = 0; plane < x.length; plane += planeSize) {
      for (int position = 0; position < windows.length; position++) {
        float sum = 0;
        for (int source : windows[position]) {
          sum += x[plane + source];
        }
        y[next++] = sum * shares[position];
      }
    }
  }

  @Override
  void backward(int shard, int images) {
    float[] dx = input.gradient(shard);
    float[] dy = output.gradient(shard);
    int next = 0;
    for (int plane = 0; plane < dx.length; plane += planeSize) {
      for (int position = 0; position < windows.length; position++) {
        float share = dy[next++] * shares[position];
        for (int source : windows[position]) {
          dx[plane + source] += share;
        }
      }
    }
  }
}
