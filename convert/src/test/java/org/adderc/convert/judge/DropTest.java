package org.adderc.convert.judge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class DropTest {
  @Test
  void countsOnlySamplesThatOneModelGetsRight() {
    int[] right = {0, 0, 0, 0, 0};
    assertThat(Drop.between(new int[] {0, 0, 0, 1, 1}, new int[] {0, 1, 1, 0, 2}, right))
        .isEqualTo(new Drop(2, 1, 5));
  }

  @Test
  void addsAStandardErrorToTheLoss() {
    // Ten of a hundred: √(0.1 · 0.9 / 100) = 0.03.
    assertThat(new Drop(10, 0, 100).cautiousPoints()).isCloseTo(13, within(1e-9));
    assertThat(new Drop(0, 0, 100).cautiousPoints()).isZero();
  }
}
