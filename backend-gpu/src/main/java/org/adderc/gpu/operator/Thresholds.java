package org.adderc.gpu.operator;

import org.adderc.ir.graph.Constant;
import org.adderc.ir.reference.Scalars;

/** Where each level of a uint8 grid begins, so that a device quantizes by an exact comparison. */
final class Thresholds {
  static final int COUNT = 255;

  private Thresholds() {}

  /** Whether the levels rise with the values, and every step is an ordinary float. */
  static boolean existFor(float scale) {
    return scale >= 2 * Float.MIN_NORMAL && Float.isFinite(scale * (COUNT + 1));
  }

  /** Entry k is the least float whose level is above k. */
  static Constant of(float scale, int zeroPoint) {
    float[] thresholds = new float[COUNT];
    for (int level = 0; level < COUNT; level++) {
      int steps = level - zeroPoint;
      float least = (steps + 0.5f) * scale;
      while (Scalars.steps(least, scale) > steps) {
        least = Math.nextDown(least);
      }
      while (Scalars.steps(least, scale) <= steps) {
        least = Math.nextUp(least);
      }
      thresholds[level] = least;
    }
    return Constant.floats("thresholds", thresholds);
  }
}
