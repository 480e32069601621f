package org.adderc.cpu.kernel;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Hands out kernels and remembers which, so that a program warms up only those it runs. One thread
 * takes all the kernels before any warms them up.
 */
public final class KernelSet {
  private final Set<Kernel<?>> taken = new LinkedHashSet<>();
  private final AtomicBoolean warmingUp = new AtomicBoolean();

  /** A tile of a shape that {@link Tiling} gives. */
  public Kernel<Tile> tile(Arithmetic arithmetic, int rows, int width) {
    return take(Catalogue.tile(arithmetic, rows, width));
  }

  public RowLoop formula(Formula formula) {
    Kernel<RowLoop> kernel = take(Catalogue.formula(formula));
    return (first, firstStart, second, secondStart, target, targetStart, length, parameters) -> {
      RowLoop loop = length < Machine.LANES ? kernel.scalar() : kernel.get();
      loop.run(first, firstStart, second, secondStart, target, targetStart, length, parameters);
    };
  }

  /** For a source of floats, or of 32-bit integers. */
  public BlockLoop block(BlockFormula formula, boolean integers) {
    Kernel<BlockLoop> kernel = take(Catalogue.block(formula, integers));
    return (source, other, target, table, parameters, rows) -> {
      BlockLoop loop = rows.length < Machine.LANES ? kernel.scalar() : kernel.get();
      loop.run(source, other, target, table, parameters, rows);
    };
  }

  public Kernel<Sweep> sweep(Fold fold) {
    return take(Catalogue.sweep(fold));
  }

  public Kernel<Stencil> stencil(Fold fold) {
    return take(Catalogue.stencil(fold));
  }

  public Mover mover(int stride) {
    if (stride > 2) {
      return Moves::apply;
    }
    Kernel<Mover> kernel = take(Catalogue.mover(stride));
    return (moves, source, from, target, to, channels, padding) ->
        kernel.get().run(moves, source, from, target, to, channels, padding);
  }

  public Kernel<PickLoop> pickLoop(PickLoop.Kind kind) {
    return take(Catalogue.pickLoop(kind));
  }

  private <T> Kernel<T> take(Kernel<T> kernel) {
    taken.add(kernel);
    return kernel;
  }

  /** For each kernel taken, by its name, the class whose source holds its vector form. */
  public SortedMap<String, String> homes() {
    SortedMap<String, String> homes = new TreeMap<>();
    taken.forEach(kernel -> homes.put(kernel.toString(), kernel.home()));
    return homes;
  }

  /** Returns when all are at full speed. */
  public void warmUp() {
    if (!isWarm()) {
      WarmUp.complete(List.copyOf(taken));
    }
  }

  /** Starts {@link #warmUp} on a thread of its own, the first time that it is called. */
  public void warmUpInBackground() {
    if (warmingUp.compareAndSet(false, true) && !isWarm()) {
      Thread.ofPlatform().daemon().name("adderc-warm-up").start(this::warmUp);
    }
  }

  private boolean isWarm() {
    return taken.stream().allMatch(Kernel::isSettled);
  }
}
