package org.adderc.train.operator;

import java.util.Arrays;
import org.adderc.cpu.matrix.Matrix;
import org.adderc.cpu.matrix.MatrixProduct;
import org.adderc.train.tape.Buffer;

/** A product of matrices that is not a layer, as in attention. */
final class MatMulStep extends ShardStep {
  private final Buffer second;
  private final int rows;
  private final int depth;
  private final int columns;

  /** For each matrix of the result, the matrices of the operands that it comes from. */
  private final int[] firstSources;

  private final int[] secondSources;

  MatMulStep(Site site) {
    super(site);
    this.second = site.inputs().get(1);
    int[] a = site.inputShape(0);
    int[] b = site.inputShape(1);
    this.rows = a.length > 1 ? a[a.length - 2] : 1;
    this.depth = a[a.length - 1];
    this.columns = b.length > 1 ? b[b.length - 1] : 1;
    int[] stack = Arrays.copyOf(site.outputShape(), Math.max(stack(a).length, stack(b).length));
    this.firstSources = Broadcast.sources(stack(a), stack);
    this.secondSources = Broadcast.sources(stack(b), stack);
  }

  private static int[] stack(int[] shape) {
    return Arrays.copyOf(shape, Math.max(0, shape.length - 2));
  }

  @Override
  void forward(int shard, int images) {
    for (int image = 0; image < images; image++) {
      for (int i = 0; i < firstSources.length; i++) {
        MatrixProduct.multiply(
            left(input.values(shard), image, i),
            right(second.values(shard), image, i),
            result(output.values(shard), image, i));
      }
    }
  }

  @Override
  void backward(int shard, int images) {
    for (int image = 0; image < images; image++) {
      for (int i = 0; i < firstSources.length; i++) {
        Matrix dy = result(output.gradient(shard), image, i);
        if (input.needsGradient()) {
          Matrix b = right(second.values(shard), image, i);
          MatrixProduct.multiplyAdd(dy, b.transposed(), left(input.gradient(shard), image, i));
        }
        if (second.needsGradient()) {
          Matrix a = left(input.values(shard), image, i);
          MatrixProduct.multiplyAdd(a.transposed(), dy, right(second.gradient(shard), image, i));
        }
      }
    }
  }

  private Matrix left(float[] data, int image, int index) {
    return matrix(data, input.start(image), firstSources[index], rows, depth);
  }

  private Matrix right(float[] data, int image, int index) {
    return matrix(data, second.start(image), secondSources[index], depth, columns);
  }

  private Matrix result(float[] data, int image, int index) {
    return matrix(data, output.start(image), index, rows, columns);
  }

  private static Matrix matrix(float[] data, int start, int index, int height, int width) {
    return new Matrix(data, start + index * height * width, height, width, width, 1);
  }
}
