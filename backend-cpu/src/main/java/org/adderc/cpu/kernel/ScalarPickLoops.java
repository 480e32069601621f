package org.adderc.cpu.kernel;

import static org.adderc.cpu.kernel.PickLoop.WIDTH;

import java.util.Arrays;

/** The scalar forms of {@link PickLoop}. */
final class ScalarPickLoops {
  private ScalarPickLoops() {}

  static PickLoop of(PickLoop.Kind kind) {
    return kind == PickLoop.Kind.SUM ? ScalarPickLoops::sum : ScalarPickLoops::add;
  }

  private static void sum(
      float[] rows, int origin, char[] picks, float[] factors, int from, int to, float[] line) {
    Arrays.fill(line, 0);
    for (int pick = from; pick < to; pick++) {
      int at = origin + picks[pick] * WIDTH;
      for (int column = 0; column < WIDTH; column++) {
        line[column] += rows[at + column];
        line[WIDTH + column] = Machine.fma(rows[at + column], factors[pick], line[WIDTH + column]);
      }
    }
  }

  private static void add(
      float[] rows, int origin, char[] picks, float[] factors, int from, int to, float[] line) {
    for (int pick = from; pick < to; pick++) {
      int at = origin + picks[pick] * WIDTH;
      for (int column = 0; column < WIDTH; column++) {
        rows[at + column] += Machine.fma(line[WIDTH + column], factors[pick], line[column]);
      }
    }
  }
}
