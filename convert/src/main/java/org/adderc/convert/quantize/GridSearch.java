package org.adderc.convert.quantize;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.adderc.convert.fit.Tasks;
import org.adderc.convert.walk.BatchProgram;
import org.adderc.convert.walk.Batches;
import org.adderc.convert.walk.Edits;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Node;
import org.adderc.passes.quantize.Grid;

/** Finds the grid on which a layer's output, and not merely its input, has the least error. */
public final class GridSearch {
  /** Each range that is tried is this share of the one before. */
  private static final double NARROWING = 0.8;

  /** Enough to get from an outlier down to a five-hundredth of it. */
  private static final int MOST_TRIALS = 28;

  /** The error has small dips as weights change their rounding; a rise like this is past them. */
  private static final double CLEARLY_WORSE = 1.3;

  private static final int FEWEST_TRIAL_BATCHES = 8;

  /** Rare, large inputs are what clipping loses, so a small layer's trials see all its outputs. */
  private static final int TRIAL_OUTPUTS = 1 << 21;

  private GridSearch() {}

  /**
   * For a float adder layer, whose weights are rounded too.
   *
   * @param inputs what the quantized network gives the layer, in batches
   * @param targets what the layer gives in the float network
   */
  public static Grid forAdder(
      Node layer, List<Tensor> inputs, List<Tensor> targets, int bits, Tasks tasks) {
    List<Tensor> some = trialBatches(layer, inputs);
    return narrow(
        Range.of(inputs, tasks),
        bits,
        grid -> correction(layer, grid, some, targets, tasks).squaredError());
  }

  /** For a convolution that is about to be fitted, which will find weights to suit the grid. */
  public static Grid forConvolution(Node layer, List<Tensor> inputs, int bits, Tasks tasks) {
    List<Tensor> some = trialBatches(layer, inputs);
    try (BatchProgram program = new BatchProgram(BatchProgram.alone(layer))) {
      Tensor[] exact = new Tensor[some.size()];
      tasks.forEach(exact.length, (_, batch) -> exact[batch] = program.run(some.get(batch))[0]);
      return narrow(
          Range.of(inputs, tasks),
          bits,
          grid -> {
            List<Tensor> outputs =
                Batches.computed(
                    some.size(), batch -> program.run(rounded(some.get(batch), grid))[0]);
            return Correction.fit(outputs, List.of(exact), tasks).squaredError();
          });
    }
  }

  /** What brings a float adder layer's outputs nearest to their targets, once it is on a grid. */
  public static Correction correction(
      Node layer, Grid grid, List<Tensor> inputs, List<Tensor> targets, Tasks tasks) {
    Edits onGrid = new Edits();
    onGrid.put(layer, UnaryOperator.identity(), Optional.of(grid));
    try (BatchProgram program = new BatchProgram(onGrid.applyTo(BatchProgram.alone(layer)))) {
      return Correction.fit(program.over(inputs), targets, tasks);
    }
  }

  /** Narrows the range from the whole of the inputs', until clipping costs more than it gains. */
  private static Grid narrow(Range whole, int bits, ToDoubleFunction<Grid> errors) {
    Grid best = Grid.covering(whole.low(), whole.high(), bits);
    double leastError = errors.applyAsDouble(best);
    for (int trial = 1; trial < MOST_TRIALS && leastError > 0; trial++) {
      Range range = whole.clipped(Math.pow(NARROWING, trial));
      Grid grid = Grid.covering(range.low(), range.high(), bits);
      double error = errors.applyAsDouble(grid);
      if (error < leastError) {
        best = grid;
        leastError = error;
      } else if (error > CLEARLY_WORSE * leastError) {
        break;
      }
    }
    return best;
  }

  private static List<Tensor> trialBatches(Node layer, List<Tensor> inputs) {
    long forOutputs = Math.ceilDiv(TRIAL_OUTPUTS, Math.max(1, layer.type().size()));
    return inputs.subList(
        0, (int) Math.min(inputs.size(), Math.max(FEWEST_TRIAL_BATCHES, forOutputs)));
  }

  private static Tensor rounded(Tensor tensor, Grid grid) {
    float[] values = tensor.floats().clone();
    grid.round(values);
    return Tensor.of(values, tensor.shape());
  }
}
