package org.adderc.train.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.adderc.ir.testing.TestGraph;
import org.junit.jupiter.api.Test;

class OutputLossTest {
  private static final int LENGTH = 8;

  /** Channels with deviations of 100 and 0.5, and one that is always 0. */
  private final float[] target = new float[3 * LENGTH];

  private final OutputLoss loss =
      new OutputLoss(new TestGraph(1).input(1, 3, LENGTH), new float[][] {target}, 1);

  OutputLossTest() {
    for (int i = 0; i < LENGTH; i++) {
      target[i] = i % 2 == 0 ? 100 : -100;
      target[LENGTH + i] = i % 2;
    }
    loss.observe();
    loss.settle();
  }

  @Test
  void eachChannelCountsOnItsOwnScale() {
    assertThat(valueOf(offBy(50, 0, 0))).isCloseTo(0.25 / 3, within(1e-6));
    assertThat(valueOf(offBy(0, 0.25f, 0))).isCloseTo(0.25 / 3, within(1e-6));
  }

  @Test
  void aChannelThatIsLostCountsByTheLogarithmOfItsError() {
    assertThat(valueOf(offBy(0, 5, 0))).isCloseTo((1 + Math.log(100)) / 3, within(1e-6));
  }

  @Test
  void aChannelWithoutAScaleAndAnInfiniteTargetAreLeftOut() {
    float[] values = offBy(0, 0, 7);
    target[0] = Float.NEGATIVE_INFINITY;

    assertThat(valueOf(values)).isZero();
  }

  @Test
  void theGradientMatchesFiniteDifferences() {
    float[] values = offBy(50, 2, 1);
    float[] gradient = new float[values.length];
    loss.addGradient(0, values, gradient);

    float step = 1f / 64;
    for (int i = 0; i < values.length; i++) {
      values[i] += step;
      double above = valueOf(values);
      values[i] -= 2 * step;
      double slope = (above - valueOf(values)) / (2 * step);
      values[i] += step;
      assertThat((double) gradient[i]).isCloseTo(slope, within(1e-3 * Math.abs(slope)));
    }
  }

  private float[] offBy(float... errors) {
    float[] values = target.clone();
    for (int i = 0; i < values.length; i++) {
      values[i] += errors[i / LENGTH];
    }
    return values;
  }

  private double valueOf(float[] values) {
    loss.addGradient(0, values, new float[values.length]);
    return loss.value();
  }
}
