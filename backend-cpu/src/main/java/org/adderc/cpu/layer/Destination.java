package org.adderc.cpu.layer;

import java.util.List;
import java.util.OptionalInt;
import org.adderc.cpu.step.Storage;
import org.adderc.ir.op.Finish;

/**
 * The steps after a layer, and where in the arena their result goes.
 *
 * @param steps none of which quantizes
 * @param residual where it starts, if a step adds one
 * @param floats where the result starts, if anything reads it as floats
 * @param levels each further form in which it is read. None has a word that needs filling
 */
public record Destination(
    List<Finish> steps, OptionalInt residual, OptionalInt floats, List<AsWords> levels) {
  /** A value's levels, and where they start. */
  public record AsWords(int start, Storage.Words storage) {}

  /** For the layer's own result, as floats. */
  public static Destination plain(int start) {
    return new Destination(List.of(), OptionalInt.empty(), OptionalInt.of(start), List.of());
  }
}
