package org.adderc.convert.judge;

import org.adderc.engine.closeness.OutputCloseness;

/**
 * About the points of accuracy that a classifier loses by some {@linkplain OutputCloseness#harm
 * harm}. Counting its wrong answers would take labels, and thousands of samples to be as steady.
 */
public record Stakes(double pointsPerHarm) {
  /** As measured on classifiers that are sure of their answers. It serves for all other models. */
  public static final Stakes USUAL = new Stakes(50);

  /** ImageNet's classifiers, at a confidence of about 0.6, lose this share of the usual points. */
  private static final double LEAST_SHARE = 0.5;

  /** Below this, scores are more likely features or measurements than logits. */
  private static final double LEAST_CONFIDENCE = 0.4;

  /**
   * An unsure classifier loses less, since many of the answers that change were wrong anyway.
   *
   * @param confidence the mean probability of its best class, on real samples
   */
  public static Stakes ofClassifier(double confidence) {
    if (confidence >= LEAST_CONFIDENCE) {
      return new Stakes(USUAL.pointsPerHarm * Math.max(LEAST_SHARE, confidence * confidence));
    }
    return USUAL;
  }

  public double points(double harm) {
    return pointsPerHarm * harm;
  }
}
