package org.adderc.train.cluster;

import java.io.Serializable;
import org.adderc.train.Replica;

/**
 * What every worker does between two exchanges. It brings the whole state with it, so a replica
 * needs no memory of earlier rounds, and a round that is repeated elsewhere gives the same result.
 */
public interface Round<R extends Serializable> extends Serializable {
  R perform(Replica replica);

  /** Whether the run ends with it, so that workers may let go of what they hold. */
  default boolean isLast() {
    return false;
  }

  /** Joins two results, in any order. It may reuse the first. */
  R merge(R first, R second);
}
