package org.adderc.convert;

import java.util.List;
import java.util.Optional;
import org.adderc.engine.Score;
import org.adderc.ir.analysis.OperationCount;
import org.adderc.ir.graph.Graph;

/**
 * A converted model, ready to be written, and what is known about it.
 *
 * @param samples how many the fit was calibrated on
 * @param synthetic whether those were made up
 */
public record ConversionResult(
    Graph graph,
    List<Layer> layers,
    int samples,
    boolean synthetic,
    OperationCount before,
    OperationCount after,
    Optional<Score> scoreBefore,
    Optional<Score> scoreAfter,
    List<OutputCloseness> outputs) {
  public ConversionResult {
    layers = List.copyOf(layers);
    outputs = List.copyOf(outputs);
  }

  /** A layer's outcome, and the arithmetic that it takes for one sample. */
  public record Layer(LayerOutcome outcome, OperationCount before, OperationCount after) {}
}
