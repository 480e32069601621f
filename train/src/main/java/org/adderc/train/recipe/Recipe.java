package org.adderc.train.recipe;

import static org.adderc.train.recipe.Setting.ANNEAL;
import static org.adderc.train.recipe.Setting.AUGMENT;
import static org.adderc.train.recipe.Setting.BATCH;
import static org.adderc.train.recipe.Setting.BLOCK_FADE;
import static org.adderc.train.recipe.Setting.BLOCK_WEIGHT;
import static org.adderc.train.recipe.Setting.END_P;
import static org.adderc.train.recipe.Setting.EPOCHS;
import static org.adderc.train.recipe.Setting.ETA;
import static org.adderc.train.recipe.Setting.FROM_SCRATCH;
import static org.adderc.train.recipe.Setting.INPUT_GRADIENT;
import static org.adderc.train.recipe.Setting.LABEL_WEIGHT;
import static org.adderc.train.recipe.Setting.LOSS;
import static org.adderc.train.recipe.Setting.MOMENTUM;
import static org.adderc.train.recipe.Setting.OPTIMIZER;
import static org.adderc.train.recipe.Setting.RATE;
import static org.adderc.train.recipe.Setting.RELATIVE_STEP;
import static org.adderc.train.recipe.Setting.SCHEDULE;
import static org.adderc.train.recipe.Setting.SEED;
import static org.adderc.train.recipe.Setting.START_P;
import static org.adderc.train.recipe.Setting.TEMPERATURE;
import static org.adderc.train.recipe.Setting.WARM_UP;
import static org.adderc.train.recipe.Setting.WEIGHT_DECAY;
import static org.adderc.train.recipe.Setting.WEIGHT_GRADIENT;

import java.util.Optional;
import org.adderc.cpu.train.Metric.InputGradient;
import org.adderc.cpu.train.Metric.WeightGradient;
import org.adderc.data.Augmentation;
import org.adderc.train.recipe.Objective.Criterion;

/** A default for every setting. */
public enum Recipe {
  /** Training against a teacher, from weights that already work at p = 1. */
  DISTILL,
  /** The recipe of Chen et al., "Universal Adder Neural Networks". */
  PAPER;

  /** The choices, with this recipe's value for every setting that they leave open. */
  public Choices complete(Choices chosen) {
    Choices defaults =
        switch (this) {
          case DISTILL -> distill(chosen);
          case PAPER -> paper();
        };
    return chosen.over(defaults.over(common()));
  }

  private static Choices common() {
    return Choices.NONE
        .with(EPOCHS, 10)
        .with(AUGMENT, Augmentation.NONE)
        .with(SEED, 0L)
        .with(FROM_SCRATCH, false)
        .with(END_P, 1.0)
        .with(ANNEAL, 0.75)
        .with(INPUT_GRADIENT, InputGradient.TRUE)
        .with(SCHEDULE, Descent.Decay.COSINE)
        .with(MOMENTUM, 0.9)
        .with(LOSS, Criterion.SOFTMAX)
        .with(TEMPERATURE, 4.0);
  }

  private static Choices distill(Choices chosen) {
    // With the paper's gradient, steps in proportion to the weights make long runs diverge.
    boolean trueGradient =
        chosen.find(WEIGHT_GRADIENT).orElse(WeightGradient.TRUE) == WeightGradient.TRUE;
    // A few large samples give thousands of targets, but so noisy a gradient that long steps undo
    // the fit.
    boolean squared = chosen.find(LOSS).equals(Optional.of(Criterion.SQUARED));
    double relativeStep = squared ? 1 : 10;
    return Choices.NONE
        .with(BATCH, squared ? 4 : 64)
        .with(START_P, chosen.find(END_P).orElse(1.0))
        .with(WEIGHT_GRADIENT, WeightGradient.TRUE)
        .with(OPTIMIZER, Descent.Method.ADAM)
        .with(RATE, 0.002)
        .with(WARM_UP, 0.02)
        .with(WEIGHT_DECAY, 0.0)
        .with(ETA, 0.0)
        .with(RELATIVE_STEP, trueGradient ? relativeStep : 0.0)
        .with(LABEL_WEIGHT, 0.1)
        .with(BLOCK_WEIGHT, squared ? 1.0 : 45.0)
        .with(BLOCK_FADE, 0.0);
  }

  private static Choices paper() {
    return Choices.NONE
        .with(BATCH, 256)
        .with(START_P, 2.0)
        .with(WEIGHT_GRADIENT, WeightGradient.DIFFERENCE)
        .with(OPTIMIZER, Descent.Method.NESTEROV)
        .with(RATE, 0.1)
        .with(WARM_UP, 0.0)
        .with(WEIGHT_DECAY, 5e-4)
        .with(ETA, 0.1)
        .with(RELATIVE_STEP, 0.0)
        .with(LABEL_WEIGHT, 1.0)
        .with(BLOCK_WEIGHT, 0.0)
        .with(BLOCK_FADE, 0.0);
  }
}
