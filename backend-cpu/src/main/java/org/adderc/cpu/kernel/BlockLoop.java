package org.adderc.cpu.kernel;

/** Applies a {@link BlockFormula} to a block of rows. */
@FunctionalInterface
public interface BlockLoop {
  /**
   * The floats of a table's entry for one row of the source: an offset, a scale and a bias, which
   * make y = scale·x + bias. If the source holds integers, the offset's bits are one too, and are
   * added to x first.
   */
  int ENTRY_SIZE = 3;

  /**
   * The target's rows may be those of the source or of the other array only if they are whole
   * vectors long, and must not overlap them otherwise.
   */
  void run(
      float[] source, float[] other, float[] target, float[] table, float[] parameters, Rows rows);
}
