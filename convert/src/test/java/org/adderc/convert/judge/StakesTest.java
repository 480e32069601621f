package org.adderc.convert.judge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StakesTest {
  @ParameterizedTest
  @CsvSource({"1, 1", "0.8, 0.64", "0.6, 0.5", "0.1, 1", "NaN, 1"})
  void anUnsureClassifierLosesLessButScoresThatAreNoLogitsGetNoDiscount(
      double confidence, double points) {
    assertThat(Stakes.ofClassifier(confidence).points(0.02)).isCloseTo(points, within(1e-9));
  }
}
