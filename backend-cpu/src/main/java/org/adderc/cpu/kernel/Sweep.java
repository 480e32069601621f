package org.adderc.cpu.kernel;

/**
 * Slides one filter over each of some rows. It is for sums that share no input with another filter,
 * which a {@link Tile} cannot speed up: those of depthwise layers, of pools, and Σx.
 */
@FunctionalInterface
public interface Sweep {
  /** A row is read and written in pieces of this many columns, so up to that far past its end. */
  int WIDTH = 4 * Machine.LANES;

  /**
   * For each step k in order, folds the source's value at offset k from each column into that
   * column's sum. A row's entry in the table is the value that its sums start from, and then the
   * weights of each step.
   */
  void run(float[] source, float[] target, float[] table, Steps steps, Rows rows);

  /** The columns that a sweep over a row of this length touches. */
  static int reach(int length) {
    return Math.ceilDiv(length, WIDTH) * WIDTH;
  }
}
