package org.adderc.convert.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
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

  /** More damping, for each input per patch: with few patches the old weights are trusted more. */
  private static final double SCARCITY_DAMPING = 0.5;

  private final Centred inputs;
  private final Centred targets;
  private final Weights weights;
  private final Tasks tasks;
  private final List<Span> filterTiles;
  private final List<CovarianceFactor> factors = new ArrayList<>();

  /** What the weights give, less the targets, but for a change that is not in yet. */
  private final PatchMatrix errors;

  private Weights change;
  private Span changed;

  private RidgeRegression(Centred inputs, Centred targets, Weights weights, Tasks tasks) {
    this.inputs = inputs;
    this.targets = targets;
    this.weights = weights;
    this.tasks = tasks;
    this.filterTiles = Span.upTo(targets.rows()).splitEvenly(FILTER_TILE);
    this.errors = new PatchMatrix(targets.rows(), targets.patches());
    this.change = weights;
    this.changed = Span.upTo(inputs.rows());
  }

  /** Corrects the weights in place. The damping is a share of the inputs' mean variance. */
  static RidgeRegression solve(
      Centred inputs, Centred targets, Weights weights, double leastDamping, Tasks tasks) {
    RidgeRegression regression = new RidgeRegression(inputs, targets, weights, tasks);
    regression.solve(leastDamping);
    return regression;
  }

  /** Those of the blocks' covariances. */
  List<CovarianceFactor> factors() {
    return List.copyOf(factors);
  }

  /** The variance of each filter's errors. It takes the last change in, so ask once. */
  double[] errors() {
    updateErrors();
    return IntStream.range(0, errors.rows()).mapToDouble(errors::meanSquare).toArray();
  }

  private void solve(double leastDamping) {
    double scarcity = (double) inputs.rows() / inputs.patches();
    double meanVariance = inputs.totalVariance() / inputs.rows();
    double damping = (leastDamping + SCARCITY_DAMPING * scarcity) * meanVariance;
    tasks.forEach(targets.rows(), (_, filter) -> errors.addMultiple(filter, -1, targets.values()));

    for (Span block : Span.upTo(inputs.rows()).splitEvenly(WIDEST_BLOCK)) {
      CovarianceFactor factor = new CovarianceFactor(inputs, block, damping, tasks);
      factors.add(factor);
      updateErrors();
      change = Weights.zeros(targets.rows(), block.size());
      changed = block;
      tasks.forEach(filterTiles.size(), (_, tile) -> correct(factor, filterTiles.get(tile)));
    }
  }

  private void updateErrors() {
    tasks.forEach(
        errors.chunks() * filterTiles.size(),
        (_, task) -> {
          int chunk = task / filterTiles.size();
          Span filters = filterTiles.get(task % filterTiles.size());
          MatrixProduct.multiplyAdd(
              change.view(filters),
              inputs.values().view(chunk, changed),
              errors.view(chunk, filters));
        });
  }

  /** Solves for one block of some filters' weights, and notes what changed. */
  private void correct(CovarianceFactor factor, Span filters) {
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
        change.set(filter, 0, input - block.start(), step);
        weights.set(filter, 0, input, weights.get(filter, input) + step);
      }
    }
  }
}
