package org.adderc.train.recipe;

import java.io.Serializable;

/**
 * The terms of the loss. The teacher's logits or outputs, where there is a teacher, have a weight
 * of 1.
 *
 * @param temperature by which both networks' logits are divided before they are compared
 * @param blockWeight of the mean, over the blocks, of the relative squared error
 * @param blockFade the share of that weight that is gone by the end of the run
 */
public record Objective(
    Criterion loss, double labelWeight, double temperature, double blockWeight, double blockFade)
    implements Serializable {

  /** How results are compared with their targets. */
  public enum Criterion {
    /** Exactly one class is right. */
    SOFTMAX,
    /** Each class is judged alone. A single logit stands for class 1 against class 0. */
    SIGMOID,
    /** They are no logits: the squared error, with each channel on its own scale. */
    SQUARED
  }

  public double blockWeightAt(double progress) {
    return blockWeight * (1 - blockFade * progress);
  }
}
