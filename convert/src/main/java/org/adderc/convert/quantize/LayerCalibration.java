package org.adderc.convert.quantize;

import java.util.List;
import java.util.Map;
import org.adderc.convert.fit.Tasks;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Node;
import org.adderc.ir.type.TensorType;
import org.adderc.passes.Pipeline;
import org.adderc.passes.edit.Layers;
import org.adderc.passes.quantize.Grid;
import org.adderc.passes.quantize.QuantizeLayers;

/** Finds the grid on which one layer's output, and not merely its input, has the least error. */
public final class LayerCalibration {
  /** Each range that is tried is this share of the one before. */
  private static final double NARROWING = 0.8;

  /** Enough to get from an outlier down to a five-hundredth of it. */
  private static final int MOST_TRIALS = 28;

  /** The error has small dips as weights change their rounding; a rise like this is past them. */
  private static final double CLEARLY_WORSE = 1.3;

  /** Trials use one batch in this many, but at least the fewest. */
  private static final int TRIAL_SHARE = 8;

  private static final int FEWEST_TRIAL_BATCHES = 8;

  /** Rare, large inputs are what clipping loses, so a small layer's trials see all its outputs. */
  private static final int FEWEST_TRIAL_OUTPUTS = 1 << 20;

  private final Node layer;
  private final List<Tensor> inputs;
  private final List<Tensor> targets;
  private final NodeRunner runner;
  private final Tasks tasks;

  /** A grid, its correction, and the outputs that the layer gives with both. */
  public record Result(Grid grid, Correction correction, List<Tensor> outputs) {}

  /**
   * Prepares a float adder layer's calibration.
   *
   * @param inputs what the quantized network gives the layer, in batches
   * @param targets what the layer gives in the float network
   */
  public LayerCalibration(
      Node layer, List<Tensor> inputs, List<Tensor> targets, NodeRunner runner, Tasks tasks) {
    this.layer = layer;
    this.inputs = inputs;
    this.targets = targets;
    this.runner = runner;
    this.tasks = tasks;
  }

  public Result calibrate(int bits) {
    Grid grid = bestGrid(bits);
    List<Tensor> outputs = run(grid, inputs);
    Correction correction = Correction.fit(outputs, targets, tasks);
    tasks.forEach(outputs.size(), (_, batch) -> correction.applyTo(outputs.get(batch)));
    return new Result(grid, correction, outputs);
  }

  /** Narrows the range from the whole of the inputs', until clipping costs more than it gains. */
  private Grid bestGrid(int bits) {
    Range whole = Range.of(inputs, tasks);
    List<Tensor> some = inputs.subList(0, trialBatches());
    Grid best = Grid.covering(whole.low(), whole.high(), bits);
    double leastError = error(best, some);
    for (int trial = 1; trial < MOST_TRIALS && leastError > 0; trial++) {
      Range range = whole.clipped(Math.pow(NARROWING, trial));
      Grid grid = Grid.covering(range.low(), range.high(), bits);
      double error = error(grid, some);
      if (error < leastError) {
        best = grid;
        leastError = error;
      } else if (error > CLEARLY_WORSE * leastError) {
        break;
      }
    }
    return best;
  }

  private int trialBatches() {
    int forOutputs = Math.ceilDiv(FEWEST_TRIAL_OUTPUTS, Math.max(1, targets.getFirst().size()));
    int fewest = Math.max(FEWEST_TRIAL_BATCHES, forOutputs);
    return Math.min(inputs.size(), Math.max(fewest, inputs.size() / TRIAL_SHARE));
  }

  private double error(Grid grid, List<Tensor> batches) {
    return Correction.fit(run(grid, batches), targets, tasks).squaredError();
  }

  private List<Tensor> run(Grid grid, List<Tensor> batches) {
    Input x = new Input("x", TensorType.of(batches.getFirst()));
    Node alone = layer.withOperands(Layers.replaceFirst(layer, x));
    Graph quantized = QuantizeLayers.apply(Graph.of(x, alone), Map.of(alone, grid));
    return runner.run(Pipeline.fuse(quantized), batches);
  }
}
