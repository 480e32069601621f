package org.adderc.ir.reference;

import java.util.Arrays;
import java.util.List;
import org.adderc.core.Tensor;
import org.adderc.ir.index.Cursor;
import org.adderc.ir.index.WindowTaps;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.type.Elements;

/** Convolutions, adder layers and matrix products. */
final class Layers {
  private Layers() {}

  static void layer(Op.Layer layer, List<Tensor> in, Tensor out) {
    Tensor x = in.getFirst();
    Window window = layer.window().resolve(WindowTaps.spatial(x.shape()));
    WindowTaps taps = new WindowTaps(window, x.shape(), out.shape());
    boolean adder = !(layer instanceof Op.Conv);
    float[] bias = in.getLast().floats();
    double[][] sums = new double[out.dimension(1)][taps.outputPlane()];
    float[] result = out.floats();
    int next = 0;
    for (int sample = 0; sample < out.dimension(0); sample++) {
      accumulate(layer, taps, x, sample, in.get(1), sums);
      for (int filter = 0; filter < sums.length; filter++) {
        double scale = adder ? -in.get(2).floats()[filter] : 1;
        for (double sum : sums[filter]) {
          result[next++] = (float) (bias[filter] + scale * sum);
        }
        Arrays.fill(sums[filter], 0);
      }
    }
  }

  /** Adds one sample's products or distances to the sums of each filter and position. */
  private static void accumulate(
      Op.Layer layer, WindowTaps taps, Tensor x, int sample, Tensor weights, double[][] sums) {
    int padding = layer instanceof Op.IntegerAdderConv integer ? integer.zeroPoint() : 0;
    int tapCount = layer.window().taps();
    int depth = weights.dimension(1);
    int groupFilters = sums.length / layer.group();
    double[] seen = new double[taps.outputPlane()];
    for (int tap = 0; tap < tapCount; tap++) {
      int[] sources = taps.sources(tap);
      for (int channel = 0; channel < x.dimension(1); channel++) {
        int plane = (sample * x.dimension(1) + channel) * taps.inputPlane();
        for (int position = 0; position < seen.length; position++) {
          int source = sources[position];
          seen[position] =
              source == WindowTaps.PADDING ? padding : Elements.getDouble(x, plane + source);
        }
        int first = channel / depth * groupFilters;
        for (int filter = first; filter < first + groupFilters; filter++) {
          for (int term = 0; term < layer.terms(); term++) {
            int row = filter * layer.terms() + term;
            int index = (row * depth + channel % depth) * tapCount + tap;
            double weight = Elements.getDouble(weights, index);
            if (layer instanceof Op.Conv) {
              addProducts(seen, weight, sums[filter]);
            } else {
              addDistances(seen, weight, Op.AdderConv.ratio(term), sums[filter]);
            }
          }
        }
      }
    }
  }

  private static void addProducts(double[] values, double weight, double[] sums) {
    for (int index = 0; index < sums.length; index++) {
      sums[index] += values[index] * weight;
    }
  }

  private static void addDistances(double[] values, double weight, double ratio, double[] sums) {
    for (int index = 0; index < sums.length; index++) {
      sums[index] += ratio * Math.abs(values[index] - weight);
    }
  }

  /** Each input adds to the outputs that a convolution in the other direction would read. */
  static void convTranspose(Op.ConvTranspose op, List<Tensor> in, Tensor out) {
    Tensor x = in.getFirst();
    Window window = op.window().resolveTransposed(op.outputPadding());
    WindowTaps taps = new WindowTaps(window, out.shape(), x.shape());
    float[] input = x.floats();
    float[] weights = in.get(1).floats();
    int tapCount = window.taps();
    int channels = x.dimension(1);
    int groupFilters = out.dimension(1) / op.group();
    double[][] sums = new double[out.dimension(1)][taps.inputPlane()];
    int next = 0;
    for (int sample = 0; sample < out.dimension(0); sample++) {
      for (int tap = 0; tap < tapCount; tap++) {
        int[] targets = taps.sources(tap);
        for (int channel = 0; channel < channels; channel++) {
          int plane = (sample * channels + channel) * targets.length;
          int first = channel / (channels / op.group()) * groupFilters;
          for (int filter = 0; filter < groupFilters; filter++) {
            double weight = weights[(channel * groupFilters + filter) * tapCount + tap];
            scatter(input, plane, weight, targets, sums[first + filter]);
          }
        }
      }
      for (int filter = 0; filter < sums.length; filter++) {
        for (double sum : sums[filter]) {
          out.floats()[next++] = (float) (in.get(2).floats()[filter] + sum);
        }
        Arrays.fill(sums[filter], 0);
      }
    }
  }

  private static void scatter(
      float[] input, int plane, double weight, int[] targets, double[] sums) {
    for (int position = 0; position < targets.length; position++) {
      if (targets[position] != WindowTaps.PADDING) {
        sums[targets[position]] += input[plane + position] * weight;
      }
    }
  }

  static void matMul(Tensor a, Tensor b, Tensor out) {
    int[] batchA = Arrays.copyOf(a.shape(), Math.max(0, a.rank() - 2));
    int[] batchB = Arrays.copyOf(b.shape(), Math.max(0, b.rank() - 2));
    int[] batch = Arrays.copyOf(out.shape(), Math.max(batchA.length, batchB.length));
    int rows = a.rank() > 1 ? a.dimension(a.rank() - 2) : 1;
    int depth = a.dimension(a.rank() - 1);
    int columns = b.rank() > 1 ? b.dimension(b.rank() - 1) : 1;
    Cursor matricesA = Cursor.broadcast(batchA, batch);
    Cursor matricesB = Cursor.broadcast(batchB, batch);
    double[] sums = new double[columns];
    for (int start = 0; start < out.size(); start += rows * columns) {
      int matrixA = matricesA.next() * rows * depth;
      int matrixB = matricesB.next() * depth * columns;
      for (int row = 0; row < rows; row++) {
        RowProduct product = new RowProduct(a, matrixA + row * depth, b, matrixB, depth, columns);
        if (out.type().isFloatingPoint()) {
          product.floats(sums, out, start + row * columns);
        } else {
          product.integers(out, start + row * columns);
        }
      }
    }
  }

  /** One row of a, times one matrix of b. */
  private record RowProduct(Tensor a, int row, Tensor b, int matrix, int depth, int columns) {
    void floats(double[] sums, Tensor out, int start) {
      float[] right = b.floats();
      Arrays.fill(sums, 0);
      for (int inner = 0; inner < depth; inner++) {
        double left = a.floats()[row + inner];
        for (int column = 0; column < columns; column++) {
          sums[column] += left * right[matrix + inner * columns + column];
        }
      }
      for (int column = 0; column < columns; column++) {
        Elements.setDouble(out, start + column, sums[column]);
      }
    }

    void integers(Tensor out, int start) {
      for (int column = 0; column < columns; column++) {
        long sum = 0;
        for (int inner = 0; inner < depth; inner++) {
          long right = Elements.getLong(b, matrix + inner * columns + column);
          sum += Elements.getLong(a, row + inner) * right;
        }
        Elements.setLong(out, start + column, sum);
      }
    }
  }
}
