package org.adderc.cpu.kernel;

/**
 * A loop over some picked rows of a matrix that is {@link #WIDTH} wide, each with a factor. It is
 * one half of a product with a sparse matrix.
 */
@FunctionalInterface
public interface PickLoop {
  int WIDTH = 4 * Machine.LANES;

  /** What a loop does with its line, which is two rows: one plain, and one for the factors. */
  enum Kind {
    /** Sets the line to Σ row and Σ factor·row. */
    SUM,
    /** Adds plain + factor·second to each row. */
    ADD
  }

  /** Takes the picks from {@code from} up to {@code to}. Row 0 begins at {@code origin}. */
  void run(float[] rows, int origin, char[] picks, float[] factors, int from, int to, float[] line);
}
