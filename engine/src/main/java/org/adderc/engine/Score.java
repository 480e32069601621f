package org.adderc.engine;

/**
 * How many samples a classifier with this many classes got right.
 *
 * @param inTopFive the samples whose label had one of the five highest scores
 */
public record Score(int correct, int inTopFive, int samples, int classes) {
  /** With fewer samples than this, a good model may look like a guess by bad luck. */
  private static final int FEWEST_TO_JUDGE = 20;

  /** Where only each sample's best class is known. */
  public Score(int correct, int samples, int classes) {
    this(correct, correct, samples, classes);
  }

  public double top5() {
    return (double) inTopFive / samples;
  }

  public double top1() {
    return (double) correct / samples;
  }

  /** Whether the model has come less than a tenth of the way from guessing to being right. */
  public boolean isNearChance() {
    double chance = 1.0 / classes;
    return samples >= FEWEST_TO_JUDGE && top1() < chance + 0.1 * (1 - chance);
  }
}
