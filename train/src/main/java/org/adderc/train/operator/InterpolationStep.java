package org.adderc.train.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adderc.ir.index.AxisSplit;
import org.adderc.ir.index.ResizeAxis;
import org.adderc.ir.index.Strides;
import org.adderc.ir.op.Sampling;

/** A linear or cubic Resize, one axis at a time. Its gradient takes the same shares backwards. */
final class InterpolationStep extends ShardStep {
  private final List<Pass> passes = new ArrayList<>();

  /** For each shard, one image before each pass and after the last. */
  private final float[][][] stages;

  InterpolationStep(Site site, Sampling sampling) {
    super(site);
    int[] shape = site.inputShape(0);
    List<Integer> sizes = new ArrayList<>(List.of(input.size()));
    for (int index = 0; index < shape.length; index++) {
      ResizeAxis axis = ResizeAxis.of(sampling, shape[index], site.node().constant(1), index);
      if (!axis.isIdentity()) {
        passes.add(new Pass(AxisSplit.of(shape, index), axis));
        shape[index] = axis.outputLength();
        sizes.add(Strides.size(shape, 0, shape.length));
      }
    }
    this.stages = new float[site.shards().count()][][];
    Arrays.setAll(stages, _ -> sizes.stream().map(float[]::new).toArray(float[][]::new));
  }

  @Override
  void forward(int shard, int images) {
    float[][] values = stages[shard];
    for (int image = 0; image < images; image++) {
      System.arraycopy(input.values(shard), input.start(image), values[0], 0, input.size());
      for (int pass = 0; pass < passes.size(); pass++) {
        passes.get(pass).run(values[pass], values[pass + 1], true);
      }
      float[] y = values[passes.size()];
      System.arraycopy(y, 0, output.values(shard), output.start(image), y.length);
    }
  }

  @Override
  void backward(int shard, int images) {
    float[][] gradients = stages[shard];
    float[] dx = input.gradient(shard);
    for (int image = 0; image < images; image++) {
      float[] dy = gradients[passes.size()];
      System.arraycopy(output.gradient(shard), output.start(image), dy, 0, dy.length);
      for (int pass = passes.size() - 1; pass >= 0; pass--) {
        passes.get(pass).run(gradients[pass + 1], gradients[pass], false);
      }
      for (int i = 0; i < input.size(); i++) {
        dx[input.start(image) + i] += gradients[0][i];
      }
    }
  }

  /** The interpolation along one axis. */
  private static final class Pass {
    private final AxisSplit split;
    private final int length;
    private final int taps;

    /** For each tap of each output position. */
    private final int[] sources;

    private final float[] shares;

    Pass(AxisSplit split, ResizeAxis axis) {
      this.split = split;
      this.length = axis.outputLength();
      this.taps = axis.taps();
      this.sources = new int[length * taps];
      this.shares = new float[length * taps];
      for (int entry = 0; entry < sources.length; entry++) {
        sources[entry] = axis.source(entry / taps, entry % taps);
        shares[entry] = (float) axis.weight(entry / taps, entry % taps);
      }
    }

    /** Sets the results from the inputs, or else the inputs' gradient from the results'. */
    void run(float[] from, float[] to, boolean forward) {
      Arrays.fill(to, 0);
      for (int block = 0; block < split.outer(); block++) {
        for (int entry = 0; entry < sources.length; entry++) {
          int source = (block * split.length() + sources[entry]) * split.inner();
          int result = (block * length + entry / taps) * split.inner();
          int read = forward ? source : result;
          int written = forward ? result : source;
          for (int i = 0; i < split.inner(); i++) {
            to[written + i] += shares[entry] * from[read + i];
          }
        }
      }
    }
  }
}
