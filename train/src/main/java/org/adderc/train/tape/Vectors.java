package org.adderc.train.tape;

import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.type.Elements;
import org.adderc.passes.quantize.Grid;

/** Arithmetic on whole arrays. */
public final class Vectors {
  private Vectors() {}

  /** Copies a tensor of any element type. */
  public static void read(Tensor tensor, float[] values) {
    read(tensor, values, 0);
  }

  /** The same, into a part of an array. */
  public static void read(Tensor tensor, float[] values, int start) {
    if (tensor.type() == ElementType.FLOAT32) {
      System.arraycopy(tensor.floats(), 0, values, start, tensor.size());
      return;
    }
    for (int i = 0; i < tensor.size(); i++) {
      values[start + i] = (float) Elements.getDouble(tensor, i);
    }
  }

  public static void multiply(float[] factors, float[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= factors[i];
    }
  }

  public static void add(float[] addend, float[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += addend[i];
    }
  }

  public static void scale(float[] values, float factor) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= factor;
    }
  }

  /** {@link Grid#round} of each value, in a loop that C2 vectorises. */
  public static void round(Grid grid, float[] values, float[] rounded) {
    float scale = grid.scale();
    float low = -grid.zeroPoint();
    float high = grid.topCode() - grid.zeroPoint();
    // Adding and subtracting 1.5·2²³ rounds halves to even, as rint does.
    float rounder = 0x1.8p23f;
    for (int i = 0; i < values.length; i++) {
      float level = Math.min(Math.max(values[i] / scale, low), high);
      rounded[i] = (level + rounder - rounder) * scale;
    }
  }

  public static double rootMeanSquare(float[] values, int from, int to) {
    double squares = 0;
    for (int i = from; i < to; i++) {
      squares += (double) values[i] * values[i];
    }
    return Math.sqrt(squares / (to - from));
  }

  /** The mean squared distance of the values from their mean. */
  public static double variance(float[] values) {
    double sum = 0;
    for (float value : values) {
      sum += value;
    }
    double mean = sum / values.length;
    double squares = 0;
    for (float value : values) {
      squares += (value - mean) * (value - mean);
    }
    return squares / values.length;
  }

  public static boolean isFinite(float[] values) {
    return Double.isFinite(rootMeanSquare(values, 0, values.length));
  }
}
