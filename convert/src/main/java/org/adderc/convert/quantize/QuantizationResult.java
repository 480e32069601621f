package org.adderc.convert.quantize;

import java.util.List;
import java.util.Optional;
import org.adderc.convert.OutputCloseness;
import org.adderc.engine.Score;

/**
 * A quantized model, and how it compares with the float one.
 *
 * @param synthetic whether the calibration samples were made up
 */
public record QuantizationResult(
    QuantizedModel model,
    boolean synthetic,
    Optional<Score> scoreBefore,
    Optional<Score> scoreAfter,
    List<OutputCloseness> outputs) {
  public QuantizationResult {
    outputs = List.copyOf(outputs);
  }
}
