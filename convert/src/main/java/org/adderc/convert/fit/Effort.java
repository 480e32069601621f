package org.adderc.convert.fit;

/**
 * How hard a layer is fitted to its samples.
 *
 * @param patches the most output positions to sample
 * @param sweeps the rounds of coordinate descent
 * @param damping the least pull toward the CNN's weights, as a share of the inputs' mean variance
 */
public record Effort(int patches, int sweeps, double damping) {
  /** A patch's number is kept in a char. */
  public static final int MOST_PATCHES = 1 << Character.SIZE;

  /**
   * For each weight and patch, the regression and a sweep take as long as so many multiply-adds.
   */
  private static final int REGRESSION_COST = 4;

  private static final int SWEEP_COST = 5;

  /** For each input and patch, so do gathering, sorting and the covariances. */
  private static final int INPUT_COST = 700;

  public Effort {
    if (patches > MOST_PATCHES) {
      throw new IllegalArgumentException("a fit cannot take " + patches + " patches");
    }
  }

  /** An estimate of the time to fit one group as an adder layer. */
  public double multiplyAdds(int inputs, int filters) {
    double perInput = INPUT_COST + (double) filters * (REGRESSION_COST + SWEEP_COST * sweeps);
    return perInput * inputs * patches;
  }

  /** The heap that a patch takes: its inputs, gathered and sorted, its targets and their errors. */
  public static long bytesPerPatch(int inputs, int filters) {
    return (2L * Float.BYTES + Character.BYTES) * inputs + 2L * Float.BYTES * filters;
  }
}
