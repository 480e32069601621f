package org.adderc.train.recipe;

import java.io.Serializable;
import org.adderc.cpu.train.Metric;

/**
 * What adder layers measure as a run goes on, and what stands for their gradients.
 *
 * @param annealing the share of the run over which p goes linearly from its start to its end
 */
public record Distances(
    double startP,
    double endP,
    double annealing,
    Metric.WeightGradient weightGradient,
    Metric.InputGradient inputGradient)
    implements Serializable {

  /** The distance when this share of the run is done. */
  public Metric.Distance at(double progress) {
    double p = progress >= annealing ? endP : startP + (endP - startP) * progress / annealing;
    return withP(p);
  }

  public Metric.Distance withP(double p) {
    return new Metric.Distance((float) p, weightGradient, inputGradient);
  }
}
