package org.adderc.convert.fit;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.adderc.cpu.matrix.Matrix;
import org.adderc.cpu.matrix.MatrixProduct;

/**
 * The Cholesky factor U of the damped covariance UᵀU of a block of inputs. Its rows and columns are
 * ranks: the inputs in order of rising variance.
 */
final class CovarianceFactor {
  private static final int TILE = 96;

  private final Span block;
  private final int[] inputByRank;
  private final float[][] upper;

  CovarianceFactor(Centred inputs, Span block, double damping, Tasks tasks) {
    this.block = block;
    this.inputByRank =
        IntStream.range(block.start(), block.end())
            .boxed()
            .sorted(Comparator.comparingDouble(inputs::variance))
            .mapToInt(Integer::intValue)
            .toArray();
    this.upper = factorise(ranked(products(inputs.values(), tasks), inputs, damping), damping);
  }

  Span block() {
    return block;
  }

  int input(int rank) {
    return inputByRank[rank];
  }

  /** A row of U. Entries before the diagonal are zero. */
  float[] row(int rank) {
    return upper[rank];
  }

  /** Replaces b, which has a row for each rank, by the x for which UᵀU·x = b. */
  void solve(float[][] b) {
    for (int rank = 0; rank < b.length; rank++) {
      for (int before = 0; before < rank; before++) {
        Rows.addMultiple(b[rank], -upper[before][rank], b[before]);
      }
      Rows.multiply(b[rank], 1 / upper[rank][rank]);
    }
    for (int rank = b.length - 1; rank >= 0; rank--) {
      for (int after = rank + 1; after < b.length; after++) {
        Rows.addMultiple(b[rank], -upper[rank][after], b[after]);
      }
      Rows.multiply(b[rank], 1 / upper[rank][rank]);
    }
  }

  /** The sums over the patches of the products of two inputs, from the diagonal upwards. */
  private float[] products(PatchMatrix inputs, Tasks tasks) {
    int size = block.size();
    float[] sums = new float[size * size];
    List<Span> tiles = block.splitEvenly(TILE);
    tasks.forEach(
        tiles.size() * tiles.size(),
        (_, pair) -> {
          Span rows = tiles.get(pair / tiles.size());
          Span columns = tiles.get(pair % tiles.size());
          if (columns.start() < rows.start()) {
            return;
          }
          int corner = (rows.start() - block.start()) * size + columns.start() - block.start();
          Matrix tile = new Matrix(sums, corner, rows.size(), columns.size(), size, 1);
          for (int chunk = 0; chunk < inputs.chunks(); chunk++) {
            MatrixProduct.multiplyAdd(
                inputs.view(chunk, rows), inputs.transposedView(chunk, columns), tile);
          }
        });
    return sums;
  }

  private double[][] ranked(float[] products, Centred inputs, double damping) {
    int size = block.size();
    double[][] covariance = new double[size][size];
    for (int row = 0; row < size; row++) {
      for (int column = row; column < size; column++) {
        int first = Math.min(input(row), input(column)) - block.start();
        int second = Math.max(input(row), input(column)) - block.start();
        covariance[row][column] = (double) products[first * size + second] / inputs.patches();
      }
      covariance[row][row] += damping;
    }
    return covariance;
  }

  private static float[][] factorise(double[][] matrix, double damping) {
    int size = matrix.length;
    float[][] upper = new float[size][size];
    for (int pivot = 0; pivot < size; pivot++) {
      double[] row = matrix[pivot];
      // No pivot is below the damping, but for the rounding of the covariance.
      row[pivot] = Math.max(row[pivot], damping);
      double root = Math.sqrt(row[pivot]);
      for (int column = pivot; column < size; column++) {
        upper[pivot][column] = (float) (row[column] / root);
      }
      for (int later = pivot + 1; later < size; later++) {
        subtractFrom(later, matrix[later], row[later] / row[pivot], row);
      }
    }
    return upper;
  }

  private static void subtractFrom(int start, double[] row, double factor, double[] pivotRow) {
    for (int column = start; column < row.length; column++) {
      row[column] -= factor * pivotRow[column];
    }
  }
}
