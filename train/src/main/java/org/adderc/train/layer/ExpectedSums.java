package org.adderc.train.layer;

import java.util.Arrays;
import org.adderc.cpu.train.LayerShape;
import org.adderc.ir.op.Op;

/**
 * The mean of each filter's sums as a function of its weights, on the inputs that the layer had at
 * first. It only has to take most of the mean out of a step, so padding is not allowed for.
 */
final class ExpectedSums {
  private final LayerShape shape;
  private final int terms;
  private final boolean adder;
  private final InputSample inputs;
  private final float[] weights;
  private final float[] roundedWeights;

  /** The shape is the kernel's, with a row for each term. The arrays are the layer's live ones. */
  ExpectedSums(
      LayerShape shape,
      int terms,
      boolean adder,
      InputSample inputs,
      float[] weights,
      float[] roundedWeights) {
    this.shape = shape;
    this.terms = terms;
    this.adder = adder;
    this.inputs = inputs;
    this.weights = weights;
    this.roundedWeights = roundedWeights;
  }

  void observe() {
    inputs.observe();
  }

  void settle() {
    inputs.settle();
  }

  /** Sets the mean of each filter. */
  void compute(double[] means) {
    Arrays.fill(means, 0);
    forEachWeight(
        (index, filter, channel, ratio) -> {
          float weight = roundedWeights[index];
          means[filter] +=
              adder ? -ratio * inputs.meanDistance(channel, weight) : weight * inputs.mean(channel);
        });
  }

  /** Adds the weights' gradient, given that of each filter's mean. */
  void addGradient(double[] byMean, float[] dw) {
    forEachWeight(
        (index, filter, channel, ratio) -> {
          double slope =
              adder ? -ratio * inputs.meanSlope(channel, weights[index]) : inputs.mean(channel);
          dw[index] += (float) (byMean[filter] * slope);
        });
  }

  private interface Visit {
    void at(int index, int filter, int channel, float ratio);
  }

  /** Goes channel by channel, so that each one's sample stays in the cache. */
  private void forEachWeight(Visit visit) {
    int taps = shape.window().taps();
    int depth = shape.channels() / shape.group();
    int rows = shape.filters() / shape.group();
    for (int channel = 0; channel < shape.channels(); channel++) {
      int firstRow = channel / depth * rows;
      for (int row = firstRow; row < firstRow + rows; row++) {
        int start = (row * depth + channel % depth) * taps;
        float ratio = Op.AdderConv.ratio(row % terms);
        for (int index = start; index < start + taps; index++) {
          visit.at(index, row / terms, channel, ratio);
        }
      }
    }
  }
}
