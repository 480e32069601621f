package org.adderc.train.cluster;

import java.util.HashMap;
import java.util.Map;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Graph;
import org.adderc.train.BatchMeans;
import org.adderc.train.Replica;
import org.adderc.train.Stepper;
import org.adderc.train.Steps;

/** Lets workers take some steps apart, and then averages their parameters and momenta. */
final class Averaging implements Stepper {
  private final Cluster cluster;
  private final Cluster.Crew crew;
  private final Replica keeper;
  private final int batchEach;
  private final int stepsPerRound;

  /** It owns the crew, and the keeper: a replica that holds the state, and takes no step. */
  Averaging(Cluster cluster, Cluster.Crew crew, Replica keeper, int batchEach, int stepsPerRound) {
    this.cluster = cluster;
    this.crew = crew;
    this.keeper = keeper;
    this.batchEach = batchEach;
    this.stepsPerRound = stepsPerRound;
  }

  @Override
  public int batch() {
    return batchEach * cluster.workers();
  }

  @Override
  public long stepsPerEpoch() {
    return cluster.census().samples() / batch();
  }

  @Override
  public int stepsPerRound() {
    return stepsPerRound;
  }

  @Override
  public Map<String, Integer> terms() {
    return keeper.terms();
  }

  @Override
  public Map<String, float[]> state() {
    return keeper.state();
  }

  @Override
  public BatchMeans advance(Steps steps) {
    State start = State.copyOf(keeper);
    StepRound.Sums sums = crew.run(new StepRound(start, steps));
    sums.state().scale(1f / cluster.workers());
    sums.state().copyTo(keeper);
    // An adaptive rate sets the length of a step, and a mean of steps is shorter than they are.
    Map<String, Double> distances = new HashMap<>(sums.distances());
    distances.replaceAll((_, sum) -> sum / cluster.workers());
    keeper.optimiser().stretch(start.arrays(), distances);
    return sums.figures();
  }

  @Override
  public Graph finish(long steps, Monitor monitor) {
    int samplesEach = Math.ceilDiv(Replica.STATISTICS_SAMPLES, cluster.workers());
    var round = new StatisticsRound(State.copyOf(keeper), steps, samplesEach);
    return keeper.export(crew.run(round).moments());
  }

  @Override
  public void close() {
    try (keeper) {
      crew.close();
    }
  }
}
