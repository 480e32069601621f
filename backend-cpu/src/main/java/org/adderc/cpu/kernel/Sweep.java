package org.adderc.cpu.kernel;

/** Folds some rows, all with the same weights, into one. It takes Σx. */
@FunctionalInterface
public interface Sweep {
  /** A row is read and written in pieces of this many columns, so up to that far past its end. */
  int WIDTH = 4 * Machine.LANES;

  /**
   * For each step k in order, folds the source's value at offset k from each column into that
   * column's sum.
   *
   * @param table the value that sums start from, and then the weights
   */
  void run(
      float[] source, int from, float[] target, int to, int length, float[] table, Steps steps);

  /** The columns that a sweep over a row of this length touches. */
  static int reach(int length) {
    return Math.ceilDiv(length, WIDTH) * WIDTH;
  }
}
