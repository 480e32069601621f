package org.adderc.train.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.adderc.cpu.train.Metric.WeightGradient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecipeTest {
  @ParameterizedTest
  @CsvSource({"0, 2", "0.375, 1.5", "0.75, 1", "0.99, 1"})
  void thePaperAnnealsPLinearlyOverThreeQuartersOfTheRun(double progress, float p) {
    assertThat(paper(Choices.NONE).distances().at(progress).p()).isEqualTo(p);
  }

  @ParameterizedTest
  @CsvSource({
    "COSINE, 0, 0.1",
    "COSINE, 100, 0.075",
    "COSINE, 150, 0.05",
    "POLYNOMIAL, 0, 0.1",
    "POLYNOMIAL, 150, 0.025"
  })
  void theRateFallsByItsSchedule(Descent.Decay schedule, int step, double rate) {
    Descent descent = paper(Choices.NONE.with(Setting.SCHEDULE, schedule)).descent();

    assertThat(descent.rateAt(step, 300)).isCloseTo(rate, within(1e-12));
  }

  @Test
  void aWarmUpRaisesTheRateLinearly() {
    Descent warming = paper(Choices.NONE.with(Setting.WARM_UP, 0.1)).descent();
    Descent plain = paper(Choices.NONE).descent();

    assertThat(warming.rateAt(4, 100)).isCloseTo(plain.rateAt(4, 100) / 2, within(1e-12));
    assertThat(warming.rateAt(10, 100)).isEqualTo(plain.rateAt(10, 100));
  }

  @Test
  void distillingWithThePapersGradientTakesNoRelativeSteps() {
    Choices chosen = Choices.NONE.with(Setting.WEIGHT_GRADIENT, WeightGradient.DIFFERENCE);

    assertThat(Recipe.DISTILL.complete(chosen).get(Setting.RELATIVE_STEP)).isZero();
    assertThat(Recipe.DISTILL.complete(Choices.NONE).get(Setting.RELATIVE_STEP)).isPositive();
  }

  @ParameterizedTest
  @CsvSource({"0", "-1", "NaN", "Infinity"})
  void aValueThatCanNeverBeRightIsRefusedByName(double rate) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Choices.NONE.with(Setting.RATE, rate))
        .withMessageStartingWith("rate must be");
  }

  private static Settings paper(Choices chosen) {
    return Settings.of(Recipe.PAPER.complete(chosen));
  }
}
