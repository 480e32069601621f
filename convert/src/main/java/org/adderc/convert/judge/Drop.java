package org.adderc.convert.judge;

/**
 * How many samples a converted model lost and gained against its CNN.
 *
 * @param lost those that only the CNN got right
 * @param gained those that only the converted model got right
 */
public record Drop(int lost, int gained, int samples) {
  public static Drop between(int[] cnn, int[] converted, int[] right) {
    int lost = 0;
    int gained = 0;
    for (int sample = 0; sample < right.length; sample++) {
      boolean before = cnn[sample] == right[sample];
      boolean after = converted[sample] == right[sample];
      lost += before && !after ? 1 : 0;
      gained += after && !before ? 1 : 0;
    }
    return new Drop(lost, gained, right.length);
  }

  /**
   * The loss in percentage points, plus its standard error. A search picks the trial that was
   * luckiest on these samples, so the bare estimate would be too low more often than not.
   */
  public double cautiousPoints() {
    double mean = (double) (lost - gained) / samples;
    double variance = (double) (lost + gained) / samples - mean * mean;
    return 100 * (mean + Math.sqrt(variance / samples));
  }
}
