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

import java.io.Serializable;

/** Everything, besides the model and the data, that decides what a training run learns. */
public record Settings(Run run, Distances distances, Descent descent, Objective objective)
    implements Serializable {
  public Settings with(Run other) {
    return new Settings(other, distances, descent, objective);
  }

  /** Groups choices that a {@link Recipe} has completed. */
  public static Settings of(Choices all) {
    return new Settings(
        new Run(
            all.get(EPOCHS),
            all.get(BATCH),
            all.get(AUGMENT),
            all.get(SEED),
            all.get(FROM_SCRATCH)),
        new Distances(
            all.get(START_P),
            all.get(END_P),
            all.get(ANNEAL),
            all.get(WEIGHT_GRADIENT),
            all.get(INPUT_GRADIENT)),
        new Descent(
            all.get(OPTIMIZER),
            all.get(RATE),
            all.get(SCHEDULE),
            all.get(WARM_UP),
            all.get(MOMENTUM),
            all.get(WEIGHT_DECAY),
            all.get(ETA),
            all.get(RELATIVE_STEP)),
        new Objective(
            all.get(LOSS),
            all.get(LABEL_WEIGHT),
            all.get(TEMPERATURE),
            all.get(BLOCK_WEIGHT),
            all.get(BLOCK_FADE)));
  }
}
