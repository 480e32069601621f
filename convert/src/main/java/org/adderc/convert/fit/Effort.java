package org.adderc.convert.fit;

/**
 * How much work a layer's fit may take.
 *
 * @param patches the most output positions to sample
 * @param sweeps the rounds of coordinate descent
 */
public record Effort(int patches, int sweeps) {
  /** Making an input's responses takes about as long as meeting this many more filters. */
  private static final int RESPONSE_OVERHEAD = 32;

  /** The regression and the covariances take about as long as this many more sweeps. */
  private static final int SETUP_SWEEPS = 3;

  /** An estimate of the time to fit one group as an adder layer. */
  public double multiplyAdds(int inputs, int filters) {
    double responses = (double) patches * inputs * Levels.COUNT;
    return responses * (filters + RESPONSE_OVERHEAD) * (sweeps + SETUP_SWEEPS);
  }

  /** The heap that a patch takes: its inputs, its targets, and two working copies of those. */
  public static long bytesPerPatch(int inputs, int filters) {
    return Float.BYTES * (inputs + 3L * filters);
  }
}
