package org.adderc.ir.reference;

import java.util.ArrayList;
import java.util.List;

/** An element that an interpolated value draws on, by its index in a plane, and its share. */
record Tap(int index, double weight) {
  /** Each of some taps with each of those along a further axis of this length. */
  static List<Tap> product(List<Tap> outer, List<Tap> inner, int length) {
    List<Tap> taps = new ArrayList<>();
    for (Tap first : outer) {
      for (Tap second : inner) {
        taps.add(new Tap(first.index * length + second.index, first.weight * second.weight));
      }
    }
    return taps;
  }

  static double sum(List<Tap> taps, float[] values, int plane) {
    double sum = 0;
    for (Tap tap : taps) {
      sum += tap.of(values, plane);
    }
    return sum;
  }

  /** Its part of the value, in the plane that starts at this index. */
  double of(float[] values, int plane) {
    return weight * values[plane + index];
  }
}
