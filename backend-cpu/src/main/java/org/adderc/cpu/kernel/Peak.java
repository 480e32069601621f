package org.adderc.cpu.kernel;

import java.util.ArrayList;
import java.util.List;

/**
 * How fast one thread can be at all: the best that a full tile has done on data in the nearest
 * cache. A core's speed drifts with its clock and its neighbours, so one measurement will not do. A
 * peak is tried again whenever it is asked for, and so meets the same moods as the layers.
 */
public final class Peak {
  private static final int DEPTH = Steps.MAX;

  /** A trial of some microseconds often runs undisturbed, and still dwarfs the clock's cost. */
  private static final int CALLS = 32;

  private static final long FIRST_NANOS = 10_000_000;

  /** Trials take a hundredth of the time, so as not to disturb what is being timed. */
  private static final int SHARE = 100;

  private static final long SHORTEST_PAUSE_NANOS = 5_000_000;

  private record Trial(Kernel<Tile> kernel, Steps steps, Sums sums, double pairs) {}

  private final List<Trial> trials = new ArrayList<>();
  private final float[] values;
  private long lastTried;
  private double best;

  public Peak(Arithmetic arithmetic) {
    KernelSet kernels = new KernelSet();
    int scalars = DEPTH * Tiling.LARGEST.height();
    values =
        Aligned.floats(Aligned.START + scalars + Tiling.LARGEST.height() * Tiling.LARGEST.panel());
    for (Tiling shape : Tiling.shapes(arithmetic)) {
      Sums sums =
          new Sums()
              .from(values, Aligned.START, 0)
              .into(values, Aligned.START + scalars, shape.panel());
      double words = (double) CALLS * DEPTH * shape.height() * shape.panel();
      trials.add(
          new Trial(
              kernels.tile(arithmetic, shape.height(), shape.width()),
              Steps.of(DEPTH, 0),
              sums,
              words * arithmetic.pairsPerWord()));
    }
    kernels.warmUp();
    tryFor(FIRST_NANOS);
  }

  /** In (input, weight) pairs per second. It never falls. */
  public double get() {
    long pause = System.nanoTime() - lastTried;
    if (pause >= SHORTEST_PAUSE_NANOS) {
      tryFor(Math.min(pause / SHARE, FIRST_NANOS));
    }
    return best;
  }

  private void tryFor(long nanos) {
    long start = System.nanoTime();
    do {
      trials.forEach(trial -> best = Math.max(best, rate(trial)));
      lastTried = System.nanoTime();
    } while (lastTried - start < nanos);
  }

  private double rate(Trial trial) {
    Tile tile = trial.kernel().get();
    long start = System.nanoTime();
    for (int call = 0; call < CALLS; call++) {
      tile.run(values, Aligned.START, values, Aligned.START, trial.steps(), trial.sums());
    }
    return trial.pairs() * 1e9 / Math.max(1, System.nanoTime() - start);
  }
}
