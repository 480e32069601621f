package org.adderc.train.recipe;

import java.util.function.Predicate;
import org.adderc.cpu.train.Metric.InputGradient;
import org.adderc.cpu.train.Metric.WeightGradient;
import org.adderc.data.Augmentation;
import org.adderc.train.recipe.Objective.Criterion;

/** One thing that a user may choose about a run. It has the name of its flag. */
public final class Setting<T> {
  public static final Setting<Integer> EPOCHS = atLeast("epochs", 1);

  /** BatchNorm needs two samples to have a variance. */
  public static final Setting<Integer> BATCH = atLeast("batch", 2);

  public static final Setting<Augmentation> AUGMENT = any("augment", Augmentation.class);
  public static final Setting<Long> SEED = any("seed", Long.class);
  public static final Setting<Boolean> FROM_SCRATCH = any("from-scratch", Boolean.class);

  public static final Setting<Double> START_P =
      number("start-p", "from 1 to 2", p -> p >= 1 && p <= 2);
  public static final Setting<Double> END_P = number("end-p", "1 or 2", p -> p == 1 || p == 2);
  public static final Setting<Double> ANNEAL = share("anneal");
  public static final Setting<WeightGradient> WEIGHT_GRADIENT =
      any("weight-gradient", WeightGradient.class);
  public static final Setting<InputGradient> INPUT_GRADIENT =
      any("input-gradient", InputGradient.class);

  public static final Setting<Descent.Method> OPTIMIZER = any("optimizer", Descent.Method.class);
  public static final Setting<Double> RATE = positive("rate");
  public static final Setting<Descent.Decay> SCHEDULE = any("schedule", Descent.Decay.class);
  public static final Setting<Double> WARM_UP = share("warm-up");
  public static final Setting<Double> MOMENTUM =
      number("momentum", "at least 0 and less than 1", value -> value >= 0 && value < 1);
  public static final Setting<Double> WEIGHT_DECAY = notNegative("weight-decay");
  public static final Setting<Double> ETA = notNegative("eta");
  public static final Setting<Double> RELATIVE_STEP = notNegative("relative-step");

  public static final Setting<Criterion> LOSS = any("loss", Criterion.class);
  public static final Setting<Double> LABEL_WEIGHT = notNegative("label-weight");
  public static final Setting<Double> TEMPERATURE = positive("temperature");
  public static final Setting<Double> BLOCK_WEIGHT = notNegative("block-weight");
  public static final Setting<Double> BLOCK_FADE = share("block-fade");

  private final String name;
  private final Class<T> type;
  private final String requirement;
  private final Predicate<T> isValid;

  private Setting(String name, Class<T> type, String requirement, Predicate<T> isValid) {
    this.name = name;
    this.type = type;
    this.requirement = requirement;
    this.isValid = isValid;
  }

  String name() {
    return name;
  }

  T cast(Object value) {
    return type.cast(value);
  }

  void check(T value) {
    if (!isValid.test(value)) {
      throw new IllegalArgumentException(
          "%s must be %s, not %s".formatted(name, requirement, value));
    }
  }

  private static <T> Setting<T> any(String name, Class<T> type) {
    return new Setting<>(name, type, "given", type::isInstance);
  }

  private static Setting<Integer> atLeast(String name, int least) {
    return new Setting<>(name, Integer.class, "at least " + least, value -> value >= least);
  }

  private static Setting<Double> number(String name, String range, Predicate<Double> isValid) {
    return new Setting<>(name, Double.class, range, isValid.and(Double::isFinite));
  }

  private static Setting<Double> share(String name) {
    return number(name, "from 0 to 1", value -> value >= 0 && value <= 1);
  }

  private static Setting<Double> positive(String name) {
    return number(name, "a number above 0", value -> value > 0);
  }

  private static Setting<Double> notNegative(String name) {
    return number(name, "a number of at least 0", value -> value >= 0);
  }
}
