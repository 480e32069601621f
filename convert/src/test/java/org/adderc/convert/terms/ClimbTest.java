package org.adderc.convert.terms;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClimbTest {
  private final List<Ladder.Layer> layers =
      IntStream.range(0, 20).mapToObj(at -> new Ladder.Layer("l" + at, 1 + at, 1, 1, 1)).toList();
  private final Ladder ladder = Ladder.of(layers, 1, 6, Long.MAX_VALUE).thenKeeping(layers);
  private final List<Ladder.Rung> tried = new ArrayList<>();

  @Test
  void aGoodGuessTakesOneTrial() {
    assertThat(best(2, harm -> harm).harm()).isBetween(1.2, 2.0);
    assertThat(tried).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 5})
  void aWrongGuessIsCorrectedByTheSecond(double lossPerHarm) {
    assertThat(lossPerHarm * best(2, harm -> lossPerHarm * harm).harm()).isBetween(1.2, 2.0);
    assertThat(tried).hasSize(2);
  }

  @Test
  void noLayerIsKeptBeforeTheMostTermsHaveFailed() {
    assertThat(best(0.01, harm -> harm).terms()).hasSizeLessThan(20);
    assertThat(tried.getFirst().terms().values()).hasSize(20).containsOnly(6);
  }

  @Test
  void aLossThatStaysJustOverTheLimitSoonReachesTheKeepingOfLayers() {
    best(2, _ -> 2.01);

    assertThat(tried.get(5).terms()).hasSizeLessThan(20);
  }

  private Ladder.Rung best(double limit, DoubleUnaryOperator loss) {
    Climb climb = new Climb(ladder, limit, 1);
    Ladder.Rung best = null;
    for (var rung = climb.next(); rung.isPresent(); rung = climb.next()) {
      tried.add(rung.get());
      best = climb.report(loss.applyAsDouble(rung.get().harm())) ? rung.get() : best;
    }
    return best;
  }
}
