package org.adderc.train.tape;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.adderc.cpu.parallel.Workers;

/**
 * A pass over a batch, planned once and run many times. Each shard goes through the actions at its
 * own pace, and threads meet only where a statistic of the whole batch is needed.
 */
public final class Schedule {
  private final Shards shards;
  private final List<Phase> phases = new ArrayList<>(List.of(new Phase()));

  public Schedule(Shards shards) {
    this.shards = shards;
  }

  /** Adds an action that is given each shard's number. */
  public void eachShard(IntConsumer action) {
    phases.getLast().actions.add(action);
  }

  /** Adds an action that runs once, when all shards have come this far. */
  public void join(Runnable action) {
    phases.getLast().join = action;
    phases.add(new Phase());
  }

  public void run(Workers workers) {
    for (Phase phase : phases) {
      workers.forEach(shards.count(), phase);
      phase.join.run();
    }
  }

  private static final class Phase implements Workers.Task {
    private final List<IntConsumer> actions = new ArrayList<>();
    private Runnable join = () -> {};

    @Override
    public void run(int worker, int shard) {
      for (int index = 0; index < actions.size(); index++) {
        actions.get(index).accept(shard);
      }
    }
  }
}
