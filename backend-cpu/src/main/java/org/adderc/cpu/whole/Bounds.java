package org.adderc.cpu.whole;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.type.Elements;

/** The least and the most that a value's elements can be. */
record Bounds(double low, double high) {
  /** Float32 holds every whole number up to this one. */
  static final int MOST_EXACT = 1 << 24;

  static final Bounds FALSE = new Bounds(0, 0);
  static final Bounds TRUE = new Bounds(1, 1);

  static Bounds of(ElementType type) {
    return new Bounds((double) Elements.lowest(type), (double) Elements.highest(type));
  }

  static Bounds of(Tensor tensor) {
    return around(Arrays.stream(Elements.toDoubles(tensor)));
  }

  private static Bounds around(DoubleStream values) {
    DoubleSummaryStatistics range = values.summaryStatistics();
    return new Bounds(range.getMin(), range.getMax());
  }

  double magnitude() {
    return Math.max(-low, high);
  }

  boolean areExact() {
    return magnitude() <= MOST_EXACT;
  }

  boolean fit(ElementType type) {
    return of(type).low <= low && high <= of(type).high;
  }

  Bounds negated() {
    return new Bounds(-high, -low);
  }

  Bounds plus(Bounds other) {
    return new Bounds(low + other.low, high + other.high);
  }

  Bounds times(Bounds other) {
    return around(
        DoubleStream.of(low * other.low, low * other.high, high * other.low, high * other.high));
  }

  Bounds min(Bounds other) {
    return new Bounds(Math.min(low, other.low), Math.min(high, other.high));
  }

  Bounds max(Bounds other) {
    return new Bounds(Math.max(low, other.low), Math.max(high, other.high));
  }

  Bounds or(Bounds other) {
    return new Bounds(Math.min(low, other.low), Math.max(high, other.high));
  }

  /** For a sum of this many elements, and every part of it. */
  Bounds summed(double count) {
    return new Bounds(Math.min(0, low * count), Math.max(0, high * count));
  }
}
