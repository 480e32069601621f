package org.adderc.engine.closeness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.testing.TestGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelsTest {
  private final TestGraph g = new TestGraph(1);

  /** The variance is 2/3, and the mean squared error 1/6. */
  @Test
  void tooFewValuesCountAsOneChannel() {
    OutputCloseness closeness = compare(vector(1, 2, 3), vector(1.5f, 2, 2.5f));

    assertThat(closeness.relativeError()).isCloseTo(0.5, within(1e-12));
    assertThat(closeness.correlation()).isCloseTo(1, within(1e-12));
  }

  /** One channel of boxes is exact, and three of scores are lost. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void boxesDoNotSwampScoresOnWhicheverAxisTheyLie(boolean channelsLast) {
    Tensor expected = channelsLast ? g.uniform(0, 1, 1, 500, 4) : g.uniform(0, 1, 1, 4, 500);
    Tensor actual = Tensor.zeros(ElementType.FLOAT32, expected.shape());
    for (int at = 0; at < expected.size(); at++) {
      if (channelsLast ? at % 4 == 0 : at < 500) {
        expected.floats()[at] *= 640;
        actual.floats()[at] = expected.floats()[at];
      }
    }

    OutputCloseness closeness = compare(expected, actual);

    assertThat(closeness.relativeError()).isCloseTo(Math.sqrt(0.75), within(1e-9));
    assertThat(closeness.correlation()).isCloseTo(0.25, within(1e-6));
  }

  @Test
  void equalZerosHaveNoError() {
    assertThat(compare(vector(0, 0), vector(0, 0))).isEqualTo(new OutputCloseness("y", 0, 0));
  }

  /** The variance is 4, and the mean squared error 1/2. */
  @Test
  void aMaskOfInfinitiesThatBothShareIsNoError() {
    OutputCloseness closeness =
        compare(vector(0, Float.NEGATIVE_INFINITY, 4), vector(0, Float.NEGATIVE_INFINITY, 3));

    assertThat(closeness.relativeError()).isCloseTo(Math.sqrt(0.125), within(1e-12));
  }

  @Test
  void aValueThatOnlyOneModelLostIsAnInfiniteError() {
    assertThat(compare(vector(3, 4), vector(3, Float.NaN)).relativeError()).isInfinite();
  }

  private static OutputCloseness compare(Tensor expected, Tensor actual) {
    return Channels.of(List.of(expected)).compare("y", List.of(expected), List.of(actual));
  }

  private static Tensor vector(float... values) {
    return Tensor.of(values, values.length);
  }
}
