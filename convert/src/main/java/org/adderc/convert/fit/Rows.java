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

  /** Sets {@code into} to |x − level| − mean. */
  static void distances(float[] into, float[] x, float level, float mean, int length) {
    for (int at = 0; at < length; at++) {
      into[at] = Math.abs(x[at] - level) - mean;
    }
  }

  /** Adds |x − level| − mean to {@code sums}. */
  static void addDistances(float[] sums, float[] x, float level, float mean, int length) {
    for (int at = 0; at < length; at++) {
      sums[at] += Math.abs(x[at] - level) - mean;
    }
  }

  /** Adds |x − to| − |x − from| − mean to {@code sums}. */
  static void moveDistances(float[] sums, float[] x, float from, float to, float mean, int length) {
    for (int at = 0; at < length; at++) {
      sums[at] += Math.abs(x[at] - to) - Math.abs(x[at] - from) - mean;
    }
  }
}
