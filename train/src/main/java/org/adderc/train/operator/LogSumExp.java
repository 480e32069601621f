package org.adderc.train.operator;

/** The logarithm of a softmax's denominator. */
public final class LogSumExp {
  private LogSumExp() {}

  /** log Σ eˣ over {@code count} values that are {@code stride} apart, without overflow. */
  public static double of(float[] x, int start, int count, int stride) {
    float largest = Float.NEGATIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      largest = Math.max(largest, x[start + i * stride]);
    }
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += Math.exp(x[start + i * stride] - largest);
    }
    return largest + Math.log(sum);
  }
}
