package org.adderc.train.cluster;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.adderc.train.BatchMeans;
import org.adderc.train.Replica;
import org.adderc.train.Steps;

/** Each worker takes the same steps from the same state, on its own data. */
record StepRound(State start, Steps steps) implements Round<StepRound.Sums> {
  /**
   * Where workers ended, added up.
   *
   * @param distances how far each parameter with an adaptive rate has moved
   */
  record Sums(State state, Map<String, Double> distances, BatchMeans figures)
      implements Serializable {}

  @Override
  public Sums perform(Replica replica) {
    start.copyTo(replica);
    BatchMeans figures = replica.advance(steps);
    Map<String, Double> distances = replica.optimiser().adaptiveDistancesFrom(start.arrays());
    return new Sums(State.copyOf(replica), distances, figures);
  }

  @Override
  public Sums merge(Sums first, Sums second) {
    first.state.add(second.state);
    Map<String, Double> distances = new HashMap<>(first.distances);
    second.distances.forEach((name, distance) -> distances.merge(name, distance, Double::sum));
    return new Sums(first.state, distances, first.figures.and(second.figures));
  }
}
