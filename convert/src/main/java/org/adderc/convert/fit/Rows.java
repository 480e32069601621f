package org.adderc.convert.fit;

/** Element-wise loops, each with one index for all its arrays so that the JIT vectorises it. */
final class Rows {
  private Rows() {}

  static void addMultiple(float[] sums, float factor, float[] values) {
    for (int at = 0; at < sums.length; at++) {
      sums[at] += factor * values[at];
    }
  }

  static void multiply(float[] values, float factor) {
    for (int at = 0; at < values.length; at++) {
      values[at] *= factor;
    }
  }

  /**
   * Adds each of some rows, times its own factor. Four at a time save loads and stores of the sums.
   */
  static void addMultiples(float[] sums, float[] factors, float[][] rows, int from, int to) {
    int row = from;
    for (; row + 4 <= to; row += 4) {
      addFour(sums, factors, rows, row);
    }
    for (; row < to; row++) {
      addMultiple(sums, factors[row], rows[row]);
    }
  }

  private static void addFour(float[] sums, float[] factors, float[][] rows, int first) {
    float[] a = rows[first];
    float[] b = rows[first + 1];
    float[] c = rows[first + 2];
    float[] d = rows[first + 3];
    float ofA = factors[first];
    float ofB = factors[first + 1];
    float ofC = factors[first + 2];
    float ofD = factors[first + 3];
    for (int at = 0; at < sums.length; at++) {
      sums[at] += ofA * a[at] + ofB * b[at] + ofC * c[at] + ofD * d[at];
    }
  }

  /** Adds 1 to each count whose value is above a threshold, with no branch. */
  static void countAbove(int[] counts, float[] values, float threshold) {
    // Adding zero makes −0 positive, and with it the difference from an equal value.
    float bound = threshold + 0f;
    for (int at = 0; at < counts.length; at++) {
      counts[at] += Float.floatToRawIntBits(bound - values[at]) >>> (Integer.SIZE - 1);
    }
  }
}
