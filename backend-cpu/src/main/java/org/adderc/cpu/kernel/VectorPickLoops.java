package org.adderc.cpu.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The vector forms of {@link PickLoop}, which keep the line in eight registers. */
final class VectorPickLoops {
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = FLOATS.length();

  private VectorPickLoops() {}

  static PickLoop of(PickLoop.Kind kind) {
    return kind == PickLoop.Kind.SUM ? VectorPickLoops::sum : VectorPickLoops::add;
  }

  private static void sum(
      float[] rows, int origin, char[] picks, float[] factors, int from, int to, float[] line) {
    FloatVector plain0 = FloatVector.zero(FLOATS);
    FloatVector plain1 = FloatVector.zero(FLOATS);
    FloatVector plain2 = FloatVector.zero(FLOATS);
    FloatVector plain3 = FloatVector.zero(FLOATS);
    FloatVector scaled0 = FloatVector.zero(FLOATS);
    FloatVector scaled1 = FloatVector.zero(FLOATS);
    FloatVector scaled2 = FloatVector.zero(FLOATS);
    FloatVector scaled3 = FloatVector.zero(FLOATS);
    for (int pick = from; pick < to; pick++) {
      int at = origin + picks[pick] * 4 * LANES;
      FloatVector factor = FloatVector.broadcast(FLOATS, factors[pick]);
      FloatVector row0 = FloatVector.fromArray(FLOATS, rows, at);
      plain0 = plain0.add(row0);
      scaled0 = row0.fma(factor, scaled0);
      FloatVector row1 = FloatVector.fromArray(FLOATS, rows, at + LANES);
      plain1 = plain1.add(row1);
      scaled1 = row1.fma(factor, scaled1);
      FloatVector row2 = FloatVector.fromArray(FLOATS, rows, at + 2 * LANES);
      plain2 = plain2.add(row2);
      scaled2 = row2.fma(factor, scaled2);
      FloatVector row3 = FloatVector.fromArray(FLOATS, rows, at + 3 * LANES);
      plain3 = plain3.add(row3);
      scaled3 = row3.fma(factor, scaled3);
    }
    plain0.intoArray(line, 0);
    plain1.intoArray(line, LANES);
    plain2.intoArray(line, 2 * LANES);
    plain3.intoArray(line, 3 * LANES);
    scaled0.intoArray(line, 4 * LANES);
    scaled1.intoArray(line, 5 * LANES);
    scaled2.intoArray(line, 6 * LANES);
    scaled3.intoArray(line, 7 * LANES);
  }

  private static void add(
      float[] rows, int origin, char[] picks, float[] factors, int from, int to, float[] line) {
    FloatVector plain0 = FloatVector.fromArray(FLOATS, line, 0);
    FloatVector plain1 = FloatVector.fromArray(FLOATS, line, LANES);
    FloatVector plain2 = FloatVector.fromArray(FLOATS, line, 2 * LANES);
    FloatVector plain3 = FloatVector.fromArray(FLOATS, line, 3 * LANES);
    FloatVector scaled0 = FloatVector.fromArray(FLOATS, line, 4 * LANES);
    FloatVector scaled1 = FloatVector.fromArray(FLOATS, line, 5 * LANES);
    FloatVector scaled2 = FloatVector.fromArray(FLOATS, line, 6 * LANES);
    FloatVector scaled3 = FloatVector.fromArray(FLOATS, line, 7 * LANES);
    for (int pick = from; pick < to; pick++) {
      int at = origin + picks[pick] * 4 * LANES;
      FloatVector factor = FloatVector.broadcast(FLOATS, factors[pick]);
      FloatVector row0 = FloatVector.fromArray(FLOATS, rows, at);
      FloatVector row1 = FloatVector.fromArray(FLOATS, rows, at + LANES);
      FloatVector row2 = FloatVector.fromArray(FLOATS, rows, at + 2 * LANES);
      FloatVector row3 = FloatVector.fromArray(FLOATS, rows, at + 3 * LANES);
      row0.add(scaled0.fma(factor, plain0)).intoArray(rows, at);
      row1.add(scaled1.fma(factor, plain1)).intoArray(rows, at + LANES);
      row2.add(scaled2.fma(factor, plain2)).intoArray(rows, at + 2 * LANES);
      row3.add(scaled3.fma(factor, plain3)).intoArray(rows, at + 3 * LANES);
    }
  }
}
