package org.adderc.train;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.adderc.data.Dataset;
import org.adderc.engine.Devices;
import org.adderc.engine.Monitor;
import org.adderc.train.cluster.Assignment;
import org.adderc.train.cluster.Cluster;
import org.adderc.train.cluster.Round;

/** A cluster in this JVM, whose workers are made anew for each round, as after a failure. */
record ForgetfulCluster(List<Dataset> shares) implements Cluster {
  /** Cuts the data into consecutive shares of one size. */
  static ForgetfulCluster of(Dataset data, int workers) {
    int size = data.size() / workers;
    return new ForgetfulCluster(
        IntStream.range(0, workers)
            .mapToObj(
                worker ->
                    data.subset(IntStream.range(worker * size, (worker + 1) * size).toArray()))
            .toList());
  }

  @Override
  public int workers() {
    return shares.size();
  }

  @Override
  public Census census() {
    Dataset first = shares.getFirst();
    return new Census((long) first.size() * workers(), first.size(), first.classCount(), 0);
  }

  @Override
  public Crew hire(Assignment assignment, Monitor monitor) {
    return new Crew() {
      @Override
      public <R extends Serializable> R run(Round<R> round) {
        return IntStream.range(0, workers())
            .mapToObj(worker -> perform(round, assignment.jobFor(worker, shares.get(worker))))
            .reduce(round::merge)
            .orElseThrow();
      }

      @Override
      public void close() {}
    };
  }

  private static <R extends Serializable> R perform(Round<R> round, Job job) {
    try (Replica replica = new Replica(job, Devices.CPU, 1, Monitor.SILENT)) {
      return round.perform(replica);
    }
  }
}
