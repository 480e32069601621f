package org.adderc.train.cluster;

import java.io.Serializable;
import java.util.List;
import org.adderc.engine.Monitor;
import org.adderc.train.Replica;
import org.adderc.train.layer.Moments;

/**
 * Each worker measures BatchNorm's statistics on some of its samples. They are pooled as if one
 * machine had seen them all: a mean of variances would miss how the workers' means differ.
 */
record StatisticsRound(State state, long steps, int samplesEach)
    implements Round<StatisticsRound.Pool> {
  /** The moments of each BatchNorm's input. */
  record Pool(List<Moments> moments) implements Serializable {}

  @Override
  public Pool perform(Replica replica) {
    state.copyTo(replica);
    return new Pool(replica.measure(steps, samplesEach, Monitor.SILENT));
  }

  @Override
  public boolean isLast() {
    return true;
  }

  @Override
  public Pool merge(Pool first, Pool second) {
    for (int norm = 0; norm < first.moments.size(); norm++) {
      first.moments.get(norm).add(second.moments.get(norm));
    }
    return first;
  }
}
