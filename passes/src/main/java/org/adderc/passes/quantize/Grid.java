package org.adderc.passes.quantize;

import org.adderc.ir.op.Op;

/**
 * The evenly spaced values that an adder layer's input and weights share: (code − zeroPoint) ·
 * scale, for each code below 2^bits. Zero is always one of them, since padding is zeros.
 */
public record Grid(float scale, int zeroPoint, int bits) {
  public static final int FEWEST_BITS = 4;
  public static final int MOST_BITS = 8;

  public Grid {
    requireBits(bits);
    if (!(scale > 0) || Float.isInfinite(scale)) {
      throw new IllegalArgumentException("a scale must be positive and finite, not " + scale);
    }
    if (zeroPoint < 0 || zeroPoint > topCode(bits)) {
      throw new IllegalArgumentException(
          "%s is not a zero point of %s bits".formatted(zeroPoint, bits));
    }
  }

  /** The grid over a range, widened to include zero and shifted by up to half a step to hit it. */
  public static Grid covering(float low, float high, int bits) {
    requireBits(bits);
    double from = Math.min(low, 0);
    double width = Math.max(high, 0) - from;
    float scale = Math.max((float) (width / topCode(bits)), Float.MIN_NORMAL);
    return new Grid(scale, (int) Math.rint(-from / scale), bits);
  }

  /**
   * Checks a width.
   *
   * @throws IllegalArgumentException unless layers can be quantized to it
   */
  public static void requireBits(int bits) {
    if (bits < FEWEST_BITS || bits > MOST_BITS) {
      throw new IllegalArgumentException(
          "the width must be %s to %s bits, not %s".formatted(FEWEST_BITS, MOST_BITS, bits));
    }
  }

  public int topCode() {
    return topCode(bits);
  }

  private static int topCode(int bits) {
    return (1 << bits) - 1;
  }

  public float lowest() {
    return value(0);
  }

  public float highest() {
    return value(topCode());
  }

  /** The code of the nearest value, with halves to even as QuantizeLinear rounds them. */
  public int code(float x) {
    return (int) Math.clamp(Math.rint(x / scale) + zeroPoint, 0, topCode());
  }

  public float value(int code) {
    return (code - zeroPoint) * scale;
  }

  /** The nearest value. */
  public float round(float x) {
    return value(code(x));
  }

  /** Moves each value to the nearest. */
  public void round(float[] values) {
    for (int at = 0; at < values.length; at++) {
      values[at] = round(values[at]);
    }
  }

  /** The clamp that keeps a uint8 quantizer's codes within this width. */
  Op.Clamp clamp() {
    return new Op.Clamp(lowest(), highest());
  }
}
