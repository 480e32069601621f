package org.adderc.convert.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class CovarianceFactorTest {
  /** Variances of 9 and 3, and a covariance of 3. Damped by 1 and ranked: [[4, 3], [3, 10]]. */
  private final CovarianceFactor factor =
      new CovarianceFactor(
          new Centred(
              Patches.of(new float[] {8, 8, 2, 2}, new float[] {3, -1, -1, -1}), Tasks.SERIAL),
          Span.upTo(2),
          1,
          Tasks.SERIAL);

  @Test
  void inputsAreRankedByRisingVariance() {
    assertThat(new int[] {factor.input(0), factor.input(1)}).containsExactly(1, 0);
  }

  @Test
  void theFactorIsCholeskys() {
    assertThat(factor.row(0)).containsExactly(new float[] {2, 1.5f}, within(1e-6f));
    assertThat(factor.row(1))
        .containsExactly(new float[] {0, (float) Math.sqrt(7.75)}, within(1e-6f));
  }

  @Test
  void solvingUndoesTheDampedCovariance() {
    float[][] right = {{4 * 2 - 3}, {3 * 2 - 10}};

    factor.solve(right);

    assertThat(new float[] {right[0][0], right[1][0]})
        .containsExactly(new float[] {2, -1}, within(1e-6f));
  }
}
