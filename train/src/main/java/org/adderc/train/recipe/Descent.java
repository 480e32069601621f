package org.adderc.train.recipe;

import java.io.Serializable;

/**
 * How gradients become steps.
 *
 * @param rate the highest learning rate
 * @param warmUp the share of the run over which the rate rises from zero
 * @param momentum Nesterov's, or Adam's β₁
 * @param eta the root mean square to which each adder layer's gradient is scaled; 0 leaves it be
 * @param relativeStep if not 0, an adder weight's rate is multiplied by this and by its size, which
 *     is |w| plus half the deviation of its input channel
 */
public record Descent(
    Method optimiser,
    double rate,
    Decay schedule,
    double warmUp,
    double momentum,
    double weightDecay,
    double eta,
    double relativeStep)
    implements Serializable {

  public enum Method {
    NESTEROV,
    ADAM
  }

  /** How the rate falls to zero. */
  public enum Decay {
    COSINE,
    /** With the square of what is left of the run. */
    POLYNOMIAL
  }

  /** The learning rate of one of a run's steps, counted from 0. */
  public double rateAt(long step, long steps) {
    double progress = (double) step / steps;
    double decayed =
        switch (schedule) {
          case COSINE -> (1 + Math.cos(Math.PI * progress)) / 2;
          case POLYNOMIAL -> (1 - progress) * (1 - progress);
        };
    return rate * decayed * Math.min(1, (step + 1) / (warmUp * steps));
  }
}
