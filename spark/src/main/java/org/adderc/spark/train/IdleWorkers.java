package org.adderc.spark.train;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.adderc.train.Replica;

/** The workers that wait on one executor for their next round. */
final class IdleWorkers {
  /** A replica, and the file that it reads its share from. */
  record Worker(Replica replica, Spool spool) implements AutoCloseable {
    @Override
    public void close() {
      try (spool) {
        replica.close();
      }
    }
  }

  private record Waiting(Worker worker, long lastRound) {}

  private final Map<Integer, Waiting> waiting = new HashMap<>();

  /** Hands over a worker, if it is here. Those that missed a round have moved, and are let go. */
  synchronized Optional<Worker> take(int index, long round) {
    Optional<Worker> found = Optional.ofNullable(waiting.remove(index)).map(Waiting::worker);
    releaseBefore(round - 1);
    return found;
  }

  synchronized void putBack(int index, long round, Worker worker) {
    Waiting twin = waiting.put(index, new Waiting(worker, round));
    if (twin != null) {
      twin.worker().close();
    }
  }

  synchronized void clear() {
    releaseBefore(Long.MAX_VALUE);
  }

  private void releaseBefore(long round) {
    for (var all = waiting.values().iterator(); all.hasNext(); ) {
      Waiting next = all.next();
      if (next.lastRound() < round) {
        all.remove();
        next.worker().close();
      }
    }
  }
}
