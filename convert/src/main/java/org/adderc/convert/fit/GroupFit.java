package org.adderc.convert.fit;

import java.util.Arrays;
import java.util.List;

/** The fit of one group of a layer: filters that all read the same inputs. */
final class GroupFit {
  /** A filter's first scale, in mean sizes of its linear weights: typical slopes come near ±1. */
  private static final double SPREAD = 1.7;

  private static final int FILTERS_PER_BLOCK_INPUT = 4;
  private static final int SMALLEST_BLOCK = 4;
  private static final int LARGEST_BLOCK = 16;

  private final Centred inputs;
  private final Centred targets;
  private final Weights weights;
  private final Tasks tasks;

  /** The filters' scales and biases, and the variance of their errors, summed. */
  static final class Outcome {
    final float[] scales;
    final float[] biases;
    double error;

    private Outcome(int filters) {
      scales = new float[filters];
      biases = new float[filters];
    }
  }

  /** The weights are those of the convolution, and a fit overwrites them. */
  GroupFit(Centred inputs, Centred targets, Weights weights, Tasks tasks) {
    this.inputs = inputs;
    this.targets = targets;
    this.weights = weights;
    this.tasks = tasks;
  }

  /** Fits bias + Σ x·w. */
  Outcome linear() {
    Outcome outcome = new Outcome(targets.rows());
    Arrays.fill(outcome.scales, 1);
    outcome.error = varies() ? regress().error() : targets.totalVariance();
    for (int filter = 0; filter < targets.rows(); filter++) {
      double meanSum = 0;
      for (int input = 0; input < inputs.rows(); input++) {
        meanSum += (double) weights.get(filter, input) * inputs.mean(input);
      }
      outcome.biases[filter] = (float) (targets.mean(filter) - meanSum);
    }
    return outcome;
  }

  /** Fits bias − scale·Σ|x − w|. */
  Outcome adder(int sweeps) {
    List<CovarianceFactor> factors = varies() ? regress().factors() : List.of();
    float[] scales = firstScales();
    Responses responses = new Responses(inputs.values(), blockSize(), tasks);
    byte[][] choices = Rounding.choose(responses, weights, scales, factors, tasks);
    CoordinateDescent descent =
        new CoordinateDescent(responses, targets, weights, scales, choices, tasks);
    for (int sweep = 0; sweep < sweeps; sweep++) {
      if (sweep > 0) {
        descent.rescale();
      }
      descent.sweep();
    }
    return adopt(responses.levels(), choices, descent.rescale());
  }

  private boolean varies() {
    return inputs.totalVariance() > 0;
  }

  private RidgeRegression.Solution regress() {
    return RidgeRegression.solve(inputs, targets, weights, tasks);
  }

  /** Larger blocks make better matrix products, but their own covariances cost a sweep or more. */
  private int blockSize() {
    return Math.clamp(targets.rows() / FILTERS_PER_BLOCK_INPUT, SMALLEST_BLOCK, LARGEST_BLOCK);
  }

  private float[] firstScales() {
    float[] scales = new float[targets.rows()];
    double totalVariance = inputs.totalVariance();
    tasks.forEach(
        scales.length,
        (_, filter) -> {
          double sum = 0;
          for (int input = 0; input < inputs.rows(); input++) {
            sum += inputs.variance(input) * Math.abs(weights.get(filter, input));
          }
          float scale = (float) (SPREAD * sum / totalVariance);
          scales[filter] = scale >= Float.MIN_NORMAL ? scale : 1;
        });
    return scales;
  }

  private Outcome adopt(Levels levels, byte[][] choices, List<CoordinateDescent.Scaling> scalings) {
    Outcome outcome = new Outcome(targets.rows());
    tasks.forEach(
        targets.rows(),
        (_, filter) -> {
          double meanDistance = 0;
          for (int input = 0; input < inputs.rows(); input++) {
            int level = choices[filter][input];
            weights.set(filter, input, levels.value(input, level) + inputs.mean(input));
            meanDistance += levels.meanDistance(input, level);
          }
          float scale = scalings.get(filter).scale();
          outcome.scales[filter] = scale;
          outcome.biases[filter] = (float) (targets.mean(filter) + scale * meanDistance);
        });
    outcome.error = scalings.stream().mapToDouble(CoordinateDescent.Scaling::error).sum();
    return outcome;
  }
}
