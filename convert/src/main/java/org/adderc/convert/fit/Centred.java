package org.adderc.convert.fit;

import java.util.Arrays;

/** Rows from which their means were taken away. A bias absorbs means, so the fit ignores them. */
final class Centred {
  private final PatchMatrix values;
  private final float[] means;
  private final double[] variances;
  private final double totalVariance;

  /** Centres the values in place. */
  Centred(PatchMatrix values, Tasks tasks) {
    this.values = values;
    this.means = new float[values.rows()];
    this.variances = new double[values.rows()];
    tasks.forEach(
        values.rows(),
        (_, row) -> {
          means[row] = values.centre(row);
          variances[row] = values.meanSquare(row);
        });
    this.totalVariance = Arrays.stream(variances).sum();
  }

  PatchMatrix values() {
    return values;
  }

  int rows() {
    return values.rows();
  }

  int patches() {
    return values.patches();
  }

  float mean(int row) {
    return means[row];
  }

  double variance(int row) {
    return variances[row];
  }

  double totalVariance() {
    return totalVariance;
  }
}
