package org.adderc.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class RankingTest {
  @Test
  void logitsBecomeProbabilitiesWithoutOverflow() {
    List<Ranking.Entry> top = Ranking.top(new double[] {1000, 1000 + Math.log(3), 0}, 2);

    assertThat(top).extracting(Ranking.Entry::index).containsExactly(1, 0);
    assertThat(top.getFirst().probability()).isCloseTo(0.75, within(1e-9));
  }

  @Test
  void probabilitiesStayAsTheyAreAndTiesGoToTheFirstClass() {
    List<Ranking.Entry> top = Ranking.top(new double[] {0.2, 0.4, 0.4}, 5);

    assertThat(top).extracting(Ranking.Entry::index).containsExactly(1, 2, 0);
    assertThat(top).extracting(Ranking.Entry::probability).containsExactly(0.4, 0.4, 0.2);
  }
}
