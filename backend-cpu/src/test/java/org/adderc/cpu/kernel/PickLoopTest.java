package org.adderc.cpu.kernel;

import static org.adderc.cpu.kernel.PickLoop.WIDTH;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PickLoopTest {
  private static final int ORIGIN = 3;

  private final char[] picks = {1, 2, 0, 1};
  private final float[] factors = {9, 0.5f, -2, 9};

  /** Row r holds 10·r + column. The middle two picks are taken. */
  private final float[] rows = new float[ORIGIN + 3 * WIDTH];

  private final float[] line = new float[2 * WIDTH];

  PickLoopTest() {
    for (int at = 0; at < 3 * WIDTH; at++) {
      int row = at / WIDTH;
      rows[ORIGIN + at] = 10 * row + at % WIDTH;
    }
    Arrays.fill(line, 0, WIDTH, 1);
    Arrays.fill(line, WIDTH, 2 * WIDTH, 4);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sumsThePickedRowsPlainlyAndByTheirFactors(boolean vectors) {
    loop(PickLoop.Kind.SUM, vectors).run(rows, ORIGIN, picks, factors, 1, 3, line);

    for (int column = 0; column < WIDTH; column++) {
      assertThat(line[column]).isEqualTo(20f + 2 * column);
      assertThat(line[WIDTH + column]).isEqualTo(10 - 1.5f * column);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void addsALineToThePickedRowsAlone(boolean vectors) {
    loop(PickLoop.Kind.ADD, vectors).run(rows, ORIGIN, picks, factors, 1, 3, line);

    for (int column = 0; column < WIDTH; column++) {
      assertThat(rows[ORIGIN + column]).isEqualTo(column - 7f);
      assertThat(rows[ORIGIN + WIDTH + column]).isEqualTo(column + 10f);
      assertThat(rows[ORIGIN + 2 * WIDTH + column]).isEqualTo(column + 23f);
    }
  }

  private static PickLoop loop(PickLoop.Kind kind, boolean vectors) {
    return vectors ? VectorPickLoops.of(kind) : ScalarPickLoops.of(kind);
  }
}
