package org.adderc.convert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.adderc.core.Tensor;
import org.junit.jupiter.api.Test;

class OutputClosenessTest {
  private final OutputCloseness.Sums sums = new OutputCloseness.Sums();

  @Test
  void allBatchesCountAsOneVector() {
    sums.add(vector(1, 2), vector(1, 3));
    sums.add(vector(3), vector(2));

    OutputCloseness closeness = sums.result("y");

    assertThat(closeness.relativeError()).isCloseTo(Math.sqrt(2 / 14.0), within(1e-12));
    assertThat(closeness.correlation()).isCloseTo(0.5, within(1e-12));
  }

  @Test
  void equalZerosHaveNoError() {
    sums.add(vector(0, 0), vector(0, 0));

    assertThat(sums.result("y")).isEqualTo(new OutputCloseness("y", 0, 0));
  }

  @Test
  void aMaskOfInfinitiesThatBothShareIsNoError() {
    sums.add(vector(3, Float.NEGATIVE_INFINITY, 4), vector(3, Float.NEGATIVE_INFINITY, 3));

    assertThat(sums.result("y").relativeError()).isCloseTo(0.2, within(1e-12));
  }

  @Test
  void aValueThatOnlyOneModelLostIsAnInfiniteError() {
    sums.add(vector(3, 4), vector(3, Float.NaN));

    assertThat(sums.result("y").relativeError()).isInfinite();
  }

  private static Tensor vector(float... values) {
    return Tensor.of(values, values.length);
  }
}
