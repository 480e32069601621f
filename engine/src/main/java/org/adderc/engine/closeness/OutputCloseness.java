package org.adderc.engine.closeness;

import java.util.List;

/**
 * How near one output of a model is to the original's, with each of its {@link Channels} on its own
 * scale.
 *
 * @param relativeError the root mean square, over the channels, of a channel's error as a share of
 *     its standard deviation
 * @param correlation the mean of Pearson's over the channels; 0 where either output is constant
 */
public record OutputCloseness(String name, double relativeError, double correlation) {
  /** Several taken as one. */
  public static OutputCloseness mean(String name, List<OutputCloseness> parts) {
    double correlation =
        parts.stream().mapToDouble(OutputCloseness::correlation).average().orElse(0);
    return new OutputCloseness(name, Math.sqrt(harm(parts)), correlation);
  }

  /** The mean squared relative error of a model's outputs. Those of independent faults add up. */
  public static double harm(List<OutputCloseness> outputs) {
    return outputs.stream()
        .mapToDouble(output -> Math.pow(output.relativeError(), 2))
        .average()
        .orElse(0);
  }
}
