package org.adderc.ir.index;

import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.op.Sampling;

/**
 * Resampling along one axis.
 *
 * @param exactLength the input's length times the scale, which may have a fraction
 */
public record ResizeAxis(Sampling sampling, int inputLength, int outputLength, double exactLength) {
  /** The axis of a resize whose target, of scales or of sizes, is known. */
  public static ResizeAxis of(Sampling sampling, int inputLength, Tensor target, int axis) {
    if (target.type() == ElementType.INT64) {
      int size = Math.toIntExact(target.longs()[axis]);
      return new ResizeAxis(sampling, inputLength, size, size);
    }
    float scale = target.floats()[axis];
    int size = Math.toIntExact(scaledLength(inputLength, scale));
    return new ResizeAxis(sampling, inputLength, size, (double) inputLength * scale);
  }

  /** The output length for a scale. The product is rounded to float, so that 10 × 0.7 is 7. */
  public static long scaledLength(int inputLength, float scale) {
    return scale == 1 ? inputLength : (long) (inputLength * scale);
  }

  /** Whether the axis is left as it is. */
  public boolean isIdentity() {
    return outputLength == inputLength && exactLength == inputLength;
  }

  /** How many input positions each output blends. */
  public int taps() {
    return sampling.mode() == Sampling.Mode.NEAREST ? 1 : 2 * reach();
  }

  /** How many taps lie on each side of an output. */
  private int reach() {
    return (int) Math.ceil((sampling.mode() == Sampling.Mode.CUBIC ? 2 : 1) * stretch());
  }

  /** By how much antialiasing widens the filter. */
  private double stretch() {
    return sampling.antialias() && outputLength > 0 ? Math.max(1, inputLength / exactLength) : 1;
  }

  /** The input position that a tap of an output reads. It is always inside the input. */
  public int source(int output, int tap) {
    return Math.clamp(firstTap(coordinate(output)) + tap, 0, inputLength - 1);
  }

  /** The share of a tap in an output. An output's shares sum to 1. */
  public double weight(int output, int tap) {
    double coordinate = coordinate(output);
    long first = firstTap(coordinate);
    double total = 0;
    for (int other = 0; other < taps(); other++) {
      total += rawWeight(first + other, coordinate);
    }
    // With every tap excluded, all of them read the same edge.
    return total == 0 ? 1.0 / taps() : rawWeight(first + tap, coordinate) / total;
  }

  private double coordinate(int output) {
    double centred = (output + 0.5) * inputLength / exactLength;
    return switch (sampling.coordinates()) {
      case HALF_PIXEL -> centred - 0.5;
      case HALF_PIXEL_SYMMETRIC ->
          inputLength / 2.0 * (1 - outputLength / exactLength) + centred - 0.5;
      case PYTORCH_HALF_PIXEL -> outputLength > 1 ? centred - 0.5 : 0;
      case ALIGN_CORNERS -> outputLength > 1 ? output * (inputLength - 1.0) / (exactLength - 1) : 0;
      case ASYMMETRIC -> (double) output * inputLength / exactLength;
      case TF_HALF_PIXEL_FOR_NN -> centred;
    };
  }

  private long firstTap(double coordinate) {
    return switch (sampling.mode()) {
      case NEAREST -> nearest(coordinate);
      case LINEAR, CUBIC -> (long) Math.floor(coordinate) + 1 - reach();
    };
  }

  private long nearest(double coordinate) {
    // Scales are floats: 3 / 0.6f must count as 5, not as a hair less.
    double rounded = (float) coordinate;
    return (long)
        switch (sampling.rounding()) {
          case ROUND_PREFER_FLOOR -> Math.ceil(rounded - 0.5);
          case ROUND_PREFER_CEIL -> Math.floor(rounded + 0.5);
          case FLOOR -> Math.floor(rounded);
          case CEIL -> Math.ceil(rounded);
        };
  }

  private double rawWeight(long position, double coordinate) {
    double distance = Math.abs(position - coordinate) / stretch();
    boolean excluded = sampling.excludeOutside() && (position < 0 || position >= inputLength);
    return switch (sampling.mode()) {
      case NEAREST -> 1;
      case LINEAR -> excluded ? 0 : Math.max(0, 1 - distance);
      case CUBIC -> excluded || distance >= 2 ? 0 : cubic(distance, sampling.cubicCoefficient());
    };
  }

  /** Keys' cubic convolution kernel, for a distance of at most 2. */
  public static double cubic(double distance, double a) {
    return distance <= 1
        ? ((a + 2) * distance - (a + 3)) * distance * distance + 1
        : a * (((distance - 5) * distance + 8) * distance - 4);
  }
}
