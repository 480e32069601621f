package org.adderc.train.cluster;

import java.io.Serializable;
import org.adderc.engine.Monitor;

/** Workers, each of which has its own share of the training data. */
public interface Cluster {
  /**
   * What the shares hold together.
   *
   * @param classes the largest label plus one, or 0 without labels
   * @param checksum of every sample and label, however they are shared out
   */
  record Census(long samples, long smallestShare, int classes, long checksum) {}

  /** The workers, while they are at one assignment. */
  interface Crew extends AutoCloseable {
    /** Has each worker perform a round with its replica, and merges their results. */
    <R extends Serializable> R run(Round<R> round);

    @Override
    void close();
  }

  int workers();

  Census census();

  /** The monitor hears the workers' warnings. */
  Crew hire(Assignment assignment, Monitor monitor);
}
