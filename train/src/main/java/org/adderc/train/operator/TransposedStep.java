package org.adderc.train.operator;

import java.util.Arrays;
import org.adderc.cpu.matrix.Matrix;
import org.adderc.cpu.matrix.MatrixProduct;
import org.adderc.ir.index.WindowTaps;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;

/**
 * A transposed convolution. It never becomes an adder layer, and its weights stay as they are. A
 * product gives what each input position adds through each tap, and a table says where that goes.
 */
final class TransposedStep extends ShardStep {
  private final int groups;
  private final int groupChannels;
  private final int groupRows;
  private final int inputPlane;
  private final int outputPlane;
  private final float[] weights;
  private final float[] bias;

  /** For each tap and input position, the place in an output plane. */
  private final int[][] targets;

  /** For each shard, a row of input positions for each tap of each filter. */
  private final float[][] rows;

  TransposedStep(Site site, Op.ConvTranspose op) {
    super(site);
    Window window = op.window().resolveTransposed(op.outputPadding());
    WindowTaps taps = new WindowTaps(window, site.outputShape(), site.inputShape(0));
    this.weights = site.node().constant(1).floats();
    this.bias = site.node().constant(2).floats();
    this.groups = op.group();
    this.groupChannels = site.inputShape(0)[1] / groups;
    this.groupRows = bias.length / groups * window.taps();
    this.inputPlane = taps.outputPlane();
    this.outputPlane = taps.inputPlane();
    this.targets = new int[window.taps()][];
    Arrays.setAll(targets, taps::sources);
    this.rows =
        new float[site.shards().count()][Math.multiplyExact(groups * groupRows, inputPlane)];
  }

  @Override
  void forward(int shard, int images) {
    float[] y = output.values(shard);
    for (int plane = 0; plane < y.length / outputPlane; plane++) {
      Arrays.fill(y, plane * outputPlane, (plane + 1) * outputPlane, bias[plane % bias.length]);
    }
    for (int item = 0; item < items(images); item++) {
      for (int group = 0; group < groups; group++) {
        Matrix x = planes(input.values(shard), item, group);
        MatrixProduct.multiply(weights(group).transposed(), x, rows(shard, group));
      }
      scatter(rows[shard], y, item);
    }
  }

  @Override
  void backward(int shard, int images) {
    for (int item = 0; item < items(images); item++) {
      gather(output.gradient(shard), item, rows[shard]);
      for (int group = 0; group < groups; group++) {
        Matrix dx = planes(input.gradient(shard), item, group);
        MatrixProduct.multiplyAdd(weights(group), rows(shard, group), dx);
      }
    }
  }

  private void scatter(float[] parts, float[] y, int item) {
    for (int row = 0; row < groups * groupRows; row++) {
      int[] places = targets[row % targets.length];
      int plane = planeOf(item, row);
      for (int position = 0; position < inputPlane; position++) {
        if (places[position] != WindowTaps.PADDING) {
          y[plane + places[position]] += parts[row * inputPlane + position];
        }
      }
    }
  }

  private void gather(float[] dy, int item, float[] parts) {
    for (int row = 0; row < groups * groupRows; row++) {
      int[] places = targets[row % targets.length];
      int plane = planeOf(item, row);
      for (int position = 0; position < inputPlane; position++) {
        int place = places[position];
        parts[row * inputPlane + position] = place == WindowTaps.PADDING ? 0 : dy[plane + place];
      }
    }
  }

  /** An image may have become several along the leading axis. */
  private int items(int images) {
    return images * site.inputShape(0)[0];
  }

  private int planeOf(int item, int row) {
    return (item * bias.length + row / targets.length) * outputPlane;
  }

  private Matrix weights(int group) {
    return matrix(weights, group, groupChannels, groupRows);
  }

  private Matrix planes(float[] data, int item, int group) {
    return matrix(data, item * groups + group, groupChannels, inputPlane);
  }

  private Matrix rows(int shard, int group) {
    return matrix(rows[shard], group, groupRows, inputPlane);
  }

  private static Matrix matrix(float[] data, int index, int height, int width) {
    return new Matrix(data, index * height * width, height, width, width, 1);
  }
}
