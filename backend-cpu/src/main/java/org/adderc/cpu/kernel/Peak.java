package org.adderc.cpu.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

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
    values = Aligned.floats(Aligned.START + scalars + 2 * Sums.SPARE_SIZE);
    for (Tiling shape : Stream.of(Tiling.LARGEST, Tiling.WIDEST).distinct().toList()) {
      int spare = Aligned.START + scalars;
      Sums sums =
          new Sums(values, spare)
              .from(values, Aligned.START, 0)
              .into(values, spare + Sums.SPARE_SIZE, shape.panel());
      double words = (double) CALLS * DEPTH * shape.height() * shape.panel();
      trials.add(
          new Trial(
              kernels.tile(arithmetic, shape.height(), shape.width()),
              Steps.of(DEPTH, 0),
              sums,
              words * pairsPerWord(arithmetic)));
    }
    kernels.warmUp();
    tryFor(FIRST_NANOS);
  }

  private static int pairsPerWord(Arithmetic arithmetic) {
    return switch (arithmetic) {
      case PRODUCT, MAX_SUM -> 1;
      case PAIR_MAX_SUM -> 2;
    };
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
