package org.adderc.cpu.matrix;

import org.adderc.cpu.kernel.Arithmetic;
import org.adderc.cpu.kernel.Kernel;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Steps;
import org.adderc.cpu.kernel.Sums;
import org.adderc.cpu.kernel.Tile;
import org.adderc.cpu.kernel.Tiling;

/**
 * Multiplies matrices on the calling thread. It copies a block of each operand into the order that
 * a tile reads, so strides and ragged edges never reach the inner loop.
 */
public final class MatrixProduct {
  private static final int HEIGHT = Tiling.LARGEST.height();
  private static final int WIDTH = Tiling.LARGEST.panel();

  /** A panel of this depth stays in the first-level cache. */
  private static final int DEPTH = 128;

  private static final int BLOCK_ROWS = 128 * HEIGHT;
  private static final Kernel<Tile> TILE = warmTile();
  private static final ThreadLocal<MatrixProduct> OF_THREAD =
      ThreadLocal.withInitial(MatrixProduct::new);

  private final float[] left = new float[BLOCK_ROWS * DEPTH];
  private final float[] right = new float[DEPTH * WIDTH];
  private final float[] edge = new float[HEIGHT * WIDTH];
  private final Steps[] stepsByDepth = new Steps[DEPTH + 1];
  private final Sums sums = new Sums();

  private MatrixProduct() {}

  private static Kernel<Tile> warmTile() {
    KernelSet kernels = new KernelSet();
    Kernel<Tile> tile = kernels.tile(Arithmetic.PRODUCT, HEIGHT, Tiling.LARGEST.width());
    kernels.warmUp();
    return tile;
  }

  /** c = a·b. The result shares no element with an operand. */
  public static void multiply(Matrix a, Matrix b, Matrix c) {
    for (int row = 0; row < c.rows(); row++) {
      for (int column = 0; column < c.columns(); column++) {
        c.data()[c.index(row, column)] = 0;
      }
    }
    multiplyAdd(a, b, c);
  }

  /** c += a·b. The result shares no element with an operand. */
  public static void multiplyAdd(Matrix a, Matrix b, Matrix c) {
    if (a.rows() != c.rows() || b.columns() != c.columns() || a.columns() != b.rows()) {
      throw new IllegalArgumentException(
          "cannot multiply %dx%d by %dx%d into %dx%d"
              .formatted(a.rows(), a.columns(), b.rows(), b.columns(), c.rows(), c.columns()));
    }
    OF_THREAD.get().add(a, b, c);
  }

  private void add(Matrix a, Matrix b, Matrix c) {
    for (int top = 0; top < c.rows(); top += BLOCK_ROWS) {
      int rows = Math.min(BLOCK_ROWS, c.rows() - top);
      for (int step = 0; step < a.columns(); step += DEPTH) {
        int depth = Math.min(DEPTH, a.columns() - step);
        packLeft(a, top, rows, step, depth);
        for (int column = 0; column < c.columns(); column += WIDTH) {
          packRight(b, step, depth, column);
          for (int row = 0; row < rows; row += HEIGHT) {
            addTile(row * depth, depth, c, top + row, column);
          }
        }
      }
    }
  }

  private void packLeft(Matrix a, int top, int rows, int step, int depth) {
    for (int row = 0; row < rows; row += HEIGHT) {
      int from = a.index(top + row, step);
      int count = Math.min(HEIGHT, rows - row);
      interleave(
          a.data(), from, a.rowStride(), a.columnStride(), count, left, row * depth, HEIGHT, depth);
    }
  }

  private void packRight(Matrix b, int step, int depth, int first) {
    int columns = Math.min(WIDTH, b.columns() - first);
    if (b.columnStride() == 1) {
      for (int k = 0; k < depth; k++) {
        System.arraycopy(b.data(), b.index(step + k, first), right, k * WIDTH, columns);
      }
      return;
    }
    interleave(
        b.data(),
        b.index(step, first),
        b.columnStride(),
        b.rowStride(),
        columns,
        right,
        0,
        WIDTH,
        depth);
  }

  /** Puts element k of each of some lines side by side, at {@code to + k * width}. */
  private static void interleave(
      float[] source,
      int from,
      int lineStride,
      int step,
      int lines,
      float[] target,
      int to,
      int width,
      int depth) {
    int line = 0;
    // Four lines at a time, which halves the cost of an element.
    for (; step == 1 && line + 4 <= lines; line += 4) {
      int first = from + line * lineStride;
      int second = first + lineStride;
      int third = second + lineStride;
      int fourth = third + lineStride;
      for (int k = 0, at = to + line; k < depth; k++, at += width) {
        target[at] = source[first + k];
        target[at + 1] = source[second + k];
        target[at + 2] = source[third + k];
        target[at + 3] = source[fourth + k];
      }
    }
    for (; line < lines; line++) {
      copy(source, from + line * lineStride, step, target, to + line, width, depth);
    }
  }

  private void addTile(int packed, int depth, Matrix c, int top, int first) {
    int rows = Math.min(HEIGHT, c.rows() - top);
    int columns = Math.min(WIDTH, c.columns() - first);
    if (rows == HEIGHT && columns == WIDTH && c.columnStride() == 1) {
      sums.into(c.data(), c.index(top, first), c.rowStride()).continued();
      TILE.get().run(left, packed, right, 0, steps(depth), sums);
      return;
    }
    for (int row = 0; row < rows; row++) {
      copy(c.data(), c.index(top + row, first), c.columnStride(), edge, row * WIDTH, 1, columns);
    }
    TILE.get().run(left, packed, right, 0, steps(depth), sums.into(edge, 0, WIDTH).continued());
    for (int row = 0; row < rows; row++) {
      copy(edge, row * WIDTH, 1, c.data(), c.index(top + row, first), c.columnStride(), columns);
    }
  }

  private Steps steps(int depth) {
    if (stepsByDepth[depth] == null) {
      stepsByDepth[depth] = Steps.of(depth, WIDTH);
    }
    return stepsByDepth[depth];
  }

  private static void copy(
      float[] source, int from, int fromStep, float[] target, int to, int toStep, int count) {
    if (fromStep == 1 && toStep == 1) {
      System.arraycopy(source, from, target, to, count);
      return;
    }
    for (int index = 0; index < count; index++) {
      target[to + index * toStep] = source[from + index * fromStep];
    }
  }
}
