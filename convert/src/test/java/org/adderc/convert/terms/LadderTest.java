package org.adderc.convert.terms;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LadderTest {
  private static final long PLENTY = Long.MAX_VALUE;

  /** Both do the same harm, and one takes a twentieth of the work. */
  private final List<Ladder.Layer> layers =
      List.of(new Ladder.Layer("large", 2000, 50, 1, 1), new Ladder.Layer("small", 100, 10, 1, 1));

  /**
   * Each term gains 0.3 of what the last did, so the third further one gains 0.09 and the fourth
   * 0.027.
   */
  @Test
  void aSmallLayerGetsTermsUntilTheyGainLessForEachAdditionThanALargeOnes() {
    assertThat(Ladder.of(layers, 1, 6, PLENTY).rungs().subList(3, 5))
        .map(Ladder.Rung::terms)
        .containsExactly(Map.of("large", 1, "small", 4), Map.of("large", 2, "small", 4));
  }

  @Test
  void weightsStayWithinTheirBytes() {
    Ladder ladder = Ladder.of(layers, 1, 6, 100);

    assertThat(ladder.rungs().getLast().terms()).isEqualTo(Map.of("large", 1, "small", 5));
    assertThat(ladder.isCutShort()).isTrue();
  }

  @Test
  void layersAreKeptOnlyAboveTheMostTermsAndTheMostHarmfulForItsWorkFirst() {
    assertThat(Ladder.of(layers, 2, 2, PLENTY).thenKeeping(layers).rungs())
        .map(Ladder.Rung::terms)
        .containsExactly(Map.of("large", 2, "small", 2), Map.of("large", 2), Map.of());
  }

  @Test
  void aLayerThatHardlyMattersGetsNoTermsThatAnotherCannotUse() {
    List<Ladder.Layer> uneven =
        List.of(new Ladder.Layer("weak", 1, 1, 1, 1), new Ladder.Layer("robust", 1, 1, 1e-4, 1));

    assertThat(Ladder.of(uneven, 1, 6, PLENTY).whileUseful().rungs().getLast().terms())
        .isEqualTo(Map.of("weak", 6, "robust", 1));
  }
}
