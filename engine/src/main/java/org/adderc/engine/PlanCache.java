package org.adderc.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.adderc.core.Tensor;
import org.jspecify.annotations.Nullable;

/**
 * The plans for the input shapes used most recently. A hit takes no lock and allocates nothing: it
 * scans a short array, which a miss replaces whole.
 */
final class PlanCache {
  static final int CAPACITY = 16;

  private final Function<Tensor[], Plan> compiler;
  private final Object compiling = new Object();
  private volatile Entry[] entries = {};

  /** Advances only on a miss, so that threads that share a plan do not keep writing to it. */
  private volatile long epoch;

  private static final class Entry {
    final Plan plan;
    volatile long lastUsed;

    Entry(Plan plan, long lastUsed) {
      this.plan = plan;
      this.lastUsed = lastUsed;
    }
  }

  PlanCache(Function<Tensor[], Plan> compiler) {
    this.compiler = compiler;
  }

  Plan get(Tensor[] inputs) {
    Plan plan = find(inputs);
    return plan != null ? plan : add(inputs);
  }

  private @Nullable Plan find(Tensor[] inputs) {
    for (Entry entry : entries) {
      if (entry.plan.accepts(inputs)) {
        long now = epoch;
        if (entry.lastUsed != now) {
          entry.lastUsed = now;
        }
        return entry.plan;
      }
    }
    return null;
  }

  private Plan add(Tensor[] inputs) {
    synchronized (compiling) {
      Plan addedMeanwhile = find(inputs);
      if (addedMeanwhile != null) {
        return addedMeanwhile;
      }
      Plan plan = compiler.apply(inputs);
      List<Entry> kept = new ArrayList<>(List.of(entries));
      if (kept.size() == CAPACITY) {
        kept.remove(Collections.min(kept, Comparator.comparingLong(entry -> entry.lastUsed)));
      }
      long now = epoch;
      kept.add(new Entry(plan, now));
      entries = kept.toArray(Entry[]::new);
      epoch = now + 1;
      return plan;
    }
  }
}
