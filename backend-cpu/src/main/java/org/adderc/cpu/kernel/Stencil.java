package org.adderc.cpu.kernel;

/**
 * Slides a filter of its own over each of {@link #ROWS} planes, where they lie. It is for sums that
 * share no input with another filter, so that neither a {@link Tile} nor a padded copy would pay:
 * those of depthwise layers and of pools.
 */
@FunctionalInterface
public interface Stencil {
  /** So many share each mask, and hide each other's latency. */
  int ROWS = 4;

  /**
   * For each vector of a row of the target, and each step in order, folds a vector of the plane
   * into its sums. The table has two parts, since a second array would take registers that the loop
   * lacks.
   *
   * <p>At {@link Rows#table} lies the value that each row's sums start from; then, for each step
   * and each of its weights, that of each row.
   *
   * <p>At {@link Rows#other} lie integers, as the bits of floats. For each vector and each step:
   * how far past {@link Rows#source} it reads, and a bit for each lane that is padding instead. A
   * −1 follows each vector's last step.
   */
  void run(float[] source, float[] target, float[] table, float padding, Rows rows);
}
