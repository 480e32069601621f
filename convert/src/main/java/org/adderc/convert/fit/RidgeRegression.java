package org.adderc.convert.fit;

import java.util.ArrayList;
import java.util.List;
import org.adderc.cpu.matrix.Matrix;
import org.adderc.cpu.matrix.MatrixProduct;

/**
 * Linear weights that map inputs to targets, damped toward the weights that the layer had.
 *
 * <p>A covariance is quadratic in the inputs, so a wide layer is taken in blocks of inputs, each of
 * which corrects the error that those before it left.
 */
final class RidgeRegression {
  private static final int WIDEST_BLOCK = 640;
  private static final int FILTER_TILE = 128;

  /** As a share of the inputs' mean variance. */
  private static final double LEAST_DAMPING = 0.01;

  /** More damping, for each input per patch: with few patches the old weights are trusted more. */
  private static final double SCARCITY_DAMPING = 0.5;

  private final Centred inputs;
  private final Centred targets;
  private final Weights weights;
  private final Tasks tasks;
  private final List<Span> filterTiles;
  private final List<CovarianceFactor> factors = new ArrayList<>();

  /** What the weights give, less the targets. */
  private final PatchMatrix errors;

  private RidgeRegression(Centred inputs, Centred targets, Weights weights, Tasks tasks) {
    this.inputs = inputs;
    this.targets = targets;
    this.weights = weights;
    this.tasks = tasks;
    this.filterTiles = Span.upTo(targets.rows()).splitEvenly(FILTER_TILE);
    this.errors = new PatchMatrix(targets.rows(), targets.patches());
  }

  /** The outcome: the factors of the blocks, and the variance of the errors, over all filters. */
  record Solution(List<CovarianceFactor> factors, double error) {}

  /** Corrects the weights in place. */
  static Solution solve(Centred inputs, Centred targets, Weights weights, Tasks tasks) {
    return new RidgeRegression(inputs, targets, weights, tasks).solve();
  }

  private Solution solve() {
    double scarcity = (double) inputs.rows() / inputs.patches();
    double meanVariance = inputs.totalVariance() / inputs.rows();
    double damping = (LEAST_DAMPING + SCARCITY_DAMPING * scarcity) * meanVariance;
    tasks.forEach(targets.rows(), (_, filter) -> errors.addMultiple(filter, -1, targets.values()));
    addToErrors(weights, Span.upTo(inputs.rows()));
    for (Span block : Span.upTo(inputs.rows()).splitEvenly(WIDEST_BLOCK)) {
      CovarianceFactor factor = new CovarianceFactor(inputs, block, damping, tasks);
      factors.add(factor);
      Weights change = Weights.zeros(targets.rows(), block.size());
      tasks.forEach(
          filterTiles.size(), (_, tile) -> correct(factor, filterTiles.get(tile), change));
      addToErrors(change, block);
    }
    double error = 0;
    for (int filter = 0; filter < targets.rows(); filter++) {
      error += errors.meanProduct(errors, filter);
    }
    return new Solution(List.copyOf(factors), error);
  }

  private void addToErrors(Weights blockWeights, Span block) {
    tasks.forEach(
        errors.chunks() * filterTiles.size(),
        (_, task) -> {
          int chunk = task / filterTiles.size();
          Span filters = filterTiles.get(task % filterTiles.size());
          MatrixProduct.multiplyAdd(
              blockWeights.view(filters),
              inputs.values().view(chunk, block),
              errors.view(chunk, filters));
        });
  }

  /** Solves for one block of some filters' weights, and notes what changed. */
  private void correct(CovarianceFactor factor, Span filters, Weights change) {
    Span block = factor.block();
    int width = filters.size();
    float[] products = new float[block.size() * width];
    for (int chunk = 0; chunk < errors.chunks(); chunk++) {
      MatrixProduct.multiplyAdd(
          inputs.values().view(chunk, block),
          errors.transposedView(chunk, filters),
          new Matrix(products, 0, block.size(), width, width, 1));
    }
    float[][] steps = new float[block.size()][width];
    for (int rank = 0; rank < block.size(); rank++) {
      int row = factor.input(rank) - block.start();
      System.arraycopy(products, row * width, steps[rank], 0, width);
      Rows.multiply(steps[rank], -1f / inputs.patches());
    }
    factor.solve(steps);
    for (int filter = filters.start(); filter < filters.end(); filter++) {
      for (int rank = 0; rank < block.size(); rank++) {
        int input = factor.input(rank);
        float step = steps[rank][filter - filters.start()];
        change.set(filter, input - block.start(), step);
        weights.set(filter, input, weights.get(filter, input) + step);
      }
    }
  }
}
