package org.adderc.cpu.layer;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.adderc.cpu.kernel.BlockFormula;
import org.adderc.cpu.kernel.BlockLoop;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Rows;
import org.adderc.cpu.kernel.Tiling;
import org.adderc.cpu.step.Scratch;
import org.adderc.ir.op.Finish;
import org.adderc.ir.op.Op;
import org.jspecify.annotations.Nullable;

/**
 * Takes a block of a layer's sums, while they are still in cache, to their destination. The first
 * pass also scales them, and the last writes to the arena.
 */
public final class Epilogue {
  private final Scaling scaling;
  private final int plane;
  private final int terms;
  private final @Nullable Pass nextTerm;
  private final Pass[] passes;
  private final Pass[] quantizers;
  private final int[] wordStarts;
  private final int residual;
  private final OptionalInt floats;

  /** For sums that have a row for each of this many terms of a filter. */
  Epilogue(Destination destination, Scaling scaling, int terms, int plane, KernelSet kernels) {
    this.scaling = scaling;
    this.plane = plane;
    this.terms = terms;
    Pass.Choice horner = new Pass.Choice(BlockFormula.NEXT_TERM);
    nextTerm = terms > 1 ? horner.pass(scaling.ofIntegers, kernels) : null;
    residual = destination.residual().orElse(0);
    floats = destination.floats();

    // A last clamp is part of the rounding, unless floats need it.
    List<Finish> steps = destination.steps();
    boolean foldsClamp =
        floats.isEmpty() && !steps.isEmpty() && steps.getLast() instanceof Op.Clamp;
    Op.Clamp folded = foldsClamp ? Finish.lastClamp(steps) : Op.Clamp.NONE;
    if (foldsClamp) {
      steps = steps.subList(0, steps.size() - 1);
    } else if (floats.isPresent() && steps.isEmpty()) {
      steps = List.of(Op.Clamp.NONE);
    }
    passes = passes(steps, scaling.ofIntegers, kernels);
    boolean readsIntegers = scaling.ofIntegers && passes.length == 0;
    quantizers =
        destination.levels().stream()
            .map(Destination.AsWords::storage)
            .map(
                words ->
                    Pass.quantizing(
                        words.levels().after(folded),
                        words.channelsPerWord(),
                        readsIntegers,
                        kernels))
            .toArray(Pass[]::new);
    wordStarts = destination.levels().stream().mapToInt(Destination.AsWords::start).toArray();
  }

  /** Whether an epilogue can take this step. */
  public static boolean supports(Finish step) {
    return step instanceof Finish.Quantize || Pass.choose(step).isPresent();
  }

  private static Pass[] passes(List<Finish> steps, boolean ofIntegers, KernelSet kernels) {
    List<Pass> passes = new ArrayList<>();
    int next = 0;
    while (next < steps.size()) {
      List<Finish> rest = steps.subList(next, steps.size());
      int count = Math.max(1, Finish.countPlain(rest));
      Pass.Choice choice =
          count == 2
              ? Pass.adding((Op.Clamp) rest.get(1))
              : Pass.choose(rest.getFirst()).orElseThrow();
      passes.add(choice.pass(ofIntegers && passes.isEmpty(), kernels));
      next += count;
    }
    return passes.toArray(Pass[]::new);
  }

  /**
   * Writes some positions of some filters of one image, and spoils their sums.
   *
   * @param from where the first row of sums lies in the scratch
   * @param pitch from one row to the next, which leaves room for whole vectors
   */
  void write(
      float[] arena,
      Scratch scratch,
      int from,
      int pitch,
      int image,
      int first,
      int filters,
      int position,
      int length) {
    float[] sums = scratch.values();
    int firstRow = image * scaling.filters() + first;
    int offset = firstRow * plane + position;
    int wholeLength = Tiling.wholeVectors(length);
    Rows rows = scratch.rows().size(filters, wholeLength);
    rows.source(from, terms * pitch).target(from, terms * pitch);
    for (int term = 1; nextTerm != null && term < terms; term++) {
      nextTerm.run(sums, sums, sums, scaling, rows.other(from + term * pitch, terms * pitch));
    }

    float[] source = sums;
    Scaling pending = scaling;
    rows.other(residual + offset, plane).table(first * BlockLoop.ENTRY_SIZE, BlockLoop.ENTRY_SIZE);
    for (int index = 0; index < passes.length; index++) {
      if (index == passes.length - 1 && floats.isPresent()) {
        rows.size(filters, length).target(floats.getAsInt() + offset, plane);
        passes[index].run(sums, arena, arena, pending, rows);
        rows.source(floats.getAsInt() + offset, plane);
        source = arena;
      } else {
        passes[index].run(sums, arena, sums, pending, rows);
      }
      pending = Scaling.NONE;
      rows.table(0, 0);
    }

    for (int index = 0; index < quantizers.length; index++) {
      int perWord = quantizers[index].rowsAtOnce();
      rows.size(filters / perWord, length);
      rows.target(wordStarts[index] + firstRow / perWord * plane + position, plane);
      quantizers[index].run(source, source, arena, pending, rows);
    }
  }
}
