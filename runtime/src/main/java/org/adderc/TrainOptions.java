package org.adderc;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.adderc.cpu.train.Metric;
import org.adderc.data.Augmentation;
import org.adderc.runtime.course.TrainingRequest;
import org.adderc.train.recipe.Choices;
import org.adderc.train.recipe.Descent;
import org.adderc.train.recipe.Objective.Criterion;
import org.adderc.train.recipe.Setting;

/** How a classifier is trained. What is not set comes from the recipe. Instances are immutable. */
public final class TrainOptions {
  /** A default for every setting. */
  public enum Recipe {
    /** Fits a CNN's layers, and then trains against a teacher. It needs no labels. */
    DISTILL,
    /** The AdderNet paper's: anneals p from 2 to 1, and trains on labels. */
    PAPER
  }

  /** Random changes to training images. */
  public enum Augment {
    /** Leaves them as they are. */
    NONE,
    /** Shifts them by up to an eighth of their size. */
    CROP,
    /** Shifts them, and mirrors half of them. */
    CROP_FLIP
  }

  /** How gradients become steps. */
  public enum Optimizer {
    /** Gradient descent with Nesterov's momentum. */
    NESTEROV,
    /** Adam. */
    ADAM
  }

  /** How the learning rate falls to zero. */
  public enum Schedule {
    /** Along half a cosine. */
    COSINE,
    /** With the square of what is left of the run. */
    POLYNOMIAL
  }

  /** How a model's results are compared with their targets. */
  public enum Loss {
    /** Exactly one class is right. */
    SOFTMAX,
    /** Each class is judged alone. A single logit stands for class 1 against class 0. */
    SIGMOID,
    /** The squared error from the teacher's outputs, with each channel on its own scale. */
    SQUARED
  }

  /** What stands for the derivative of an adder layer by a weight w, at an input x. */
  public enum WeightGradient {
    /** The derivative, divided by p. At p = 1 it is the sign of x − w. */
    TRUE,
    /** x − w at every p: the paper's full-precision gradient. */
    DIFFERENCE
  }

  /** What stands for the derivative of an adder layer by an input x, at a weight w. */
  public enum InputGradient {
    /** The derivative, divided by p. At p = 1 it is the sign of w − x. */
    TRUE,
    /** w − x, limited to [−1, 1], as in the first AdderNet. */
    HARD_TANH
  }

  private final ConvertOptions conversion;
  private final Optional<Recipe> recipe;
  private final Choices choices;
  private final Optional<Path> teacher;
  private final boolean noAdder;
  private final Optional<Path> checkpoint;
  private final boolean resume;

  private TrainOptions(Builder builder) {
    this.conversion = builder.conversion;
    this.recipe = builder.recipe;
    this.choices = builder.choices;
    this.teacher = builder.teacher;
    this.noAdder = builder.noAdder;
    this.checkpoint = builder.checkpoint;
    this.resume = builder.resume;
  }

  /** Returns a builder for training on a folder or a file, with all else at its default. */
  public static Builder builder(Path data) {
    return builder(ConvertOptions.builder().data(data).build());
  }

  /**
   * Returns a builder that takes from a conversion's options the data, the seed, the threads, the
   * preprocessing, the listener and, for a CNN, which layers to convert.
   *
   * @throws IllegalArgumentException if they name no data
   */
  public static Builder builder(ConvertOptions conversion) {
    if (conversion.data().isEmpty()) {
      throw new IllegalArgumentException("training needs data");
    }
    return new Builder(conversion);
  }

  LoadOptions options() {
    return conversion.options();
  }

  Path data() {
    return conversion.data().orElseThrow();
  }

  TrainingRequest request(Path source, Path output) {
    return new TrainingRequest(
        conversion.request(source),
        options().device(),
        recipe.map(chosen -> sameName(org.adderc.train.recipe.Recipe.class, chosen)),
        choices,
        teacher,
        noAdder,
        checkpoint.orElse(output.resolveSibling(output.getFileName() + ".checkpoint")),
        checkpoint.isPresent(),
        resume);
  }

  /** The public enums mirror internal ones, which are free to move. */
  private static <E extends Enum<E>> E sameName(Class<E> internal, Enum<?> value) {
    return Enum.valueOf(internal, value.name());
  }

  /** Collects options. A value that can never be right is an {@link IllegalArgumentException}. */
  public static final class Builder {
    private final ConvertOptions conversion;
    private Optional<Recipe> recipe = Optional.empty();
    private Choices choices = Choices.NONE;
    private Optional<Path> teacher = Optional.empty();
    private boolean noAdder;
    private Optional<Path> checkpoint = Optional.empty();
    private boolean resume;

    private Builder(ConvertOptions conversion) {
      this.conversion = conversion;
    }

    /**
     * Chooses the recipe. By default it is {@link Recipe#DISTILL}, or {@link Recipe#PAPER} for a
     * run without a teacher that is {@linkplain #fromScratch from scratch} or {@linkplain #noAdder
     * of the CNN itself}.
     */
    public Builder recipe(Recipe newRecipe) {
      this.recipe = Optional.of(newRecipe);
      return this;
    }

    /** Names the model to imitate. Distilling a CNN into an AdderNet takes that CNN by default. */
    public Builder teacher(Path model) {
      this.teacher = Optional.of(model);
      return this;
    }

    /** Sets whether a CNN is trained as it is, as a baseline, rather than converted. */
    public Builder noAdder(boolean enabled) {
      this.noAdder = enabled;
      return this;
    }

    /** Sets whether the model's weights are replaced by random ones. */
    public Builder fromScratch(boolean enabled) {
      return set(Setting.FROM_SCRATCH, enabled);
    }

    /**
     * Names the file that is written after each epoch and on cancellation, and is kept. By default
     * it is the output's name followed by {@code .checkpoint}, and is deleted at the end.
     */
    public Builder checkpoint(Path file) {
      this.checkpoint = Optional.of(file);
      return this;
    }

    /**
     * Sets whether to go on from the checkpoint, which must be of a run with the same options.
     * Without this, an existing checkpoint is an error.
     */
    public Builder resume(boolean enabled) {
      this.resume = enabled;
      return this;
    }

    /** Sets the number of passes over the data. */
    public Builder epochs(int count) {
      return set(Setting.EPOCHS, count);
    }

    /** Sets the number of samples in a step, at least 2. */
    public Builder batch(int samples) {
      return set(Setting.BATCH, samples);
    }

    /**
     * Sets the augmentation. By default colour images are shifted and mirrored, and grey ones are
     * shifted only in a run from scratch. A model with several inputs gets none.
     */
    public Builder augment(Augment augment) {
      return set(Setting.AUGMENT, sameName(Augmentation.class, augment));
    }

    /** Sets the optimizer. */
    public Builder optimizer(Optimizer optimizer) {
      return set(Setting.OPTIMIZER, sameName(Descent.Method.class, optimizer));
    }

    /** Sets the highest learning rate. */
    public Builder rate(double rate) {
      return set(Setting.RATE, rate);
    }

    /** Sets how the learning rate falls. */
    public Builder schedule(Schedule schedule) {
      return set(Setting.SCHEDULE, sameName(Descent.Decay.class, schedule));
    }

    /** Sets the share of the run over which the learning rate rises from zero. */
    public Builder warmUp(double share) {
      return set(Setting.WARM_UP, share);
    }

    /** Sets Nesterov's momentum, or Adam's β₁. */
    public Builder momentum(double momentum) {
      return set(Setting.MOMENTUM, momentum);
    }

    /** Sets the multiple of each parameter that is added to its gradient. */
    public Builder weightDecay(double decay) {
      return set(Setting.WEIGHT_DECAY, decay);
    }

    /**
     * Sets the paper's adaptive rate: the root mean square to which each adder layer's gradient is
     * scaled. 0 turns it off.
     */
    public Builder eta(double eta) {
      return set(Setting.ETA, eta);
    }

    /**
     * Makes each adder weight's rate this many times its size, which is its magnitude plus half the
     * deviation of its input. 0 turns it off.
     */
    public Builder relativeStep(double factor) {
      return set(Setting.RELATIVE_STEP, factor);
    }

    /** Sets the p, from 1 to 2, of the distance Σ|x − w|^p that adder layers start with. */
    public Builder startP(double p) {
      return set(Setting.START_P, p);
    }

    /** Sets the p that they end with: 1, or 2 for the ℓ2-AdderNet, which multiplies. */
    public Builder endP(double p) {
      return set(Setting.END_P, p);
    }

    /** Sets the share of the run after which p has reached its end. */
    public Builder anneal(double share) {
      return set(Setting.ANNEAL, share);
    }

    /** Sets the gradient of adder weights. */
    public Builder weightGradient(WeightGradient gradient) {
      return set(Setting.WEIGHT_GRADIENT, sameName(Metric.WeightGradient.class, gradient));
    }

    /** Sets the gradient that adder layers pass back. */
    public Builder inputGradient(InputGradient gradient) {
      return set(Setting.INPUT_GRADIENT, sameName(Metric.InputGradient.class, gradient));
    }

    /**
     * Sets the loss. By default it is softmax for a model with one input that gives one vector, or
     * sigmoid if that is one logit or ends in a sigmoid, and squared for any other model.
     */
    public Builder loss(Loss loss) {
      return set(Setting.LOSS, sameName(Criterion.class, loss));
    }

    /** Sets the weight of the labels in the loss. That of the teacher's logits is 1. */
    public Builder labelWeight(double weight) {
      return set(Setting.LABEL_WEIGHT, weight);
    }

    /** Sets what the model's logits and the teacher's are divided by before they are compared. */
    public Builder temperature(double temperature) {
      return set(Setting.TEMPERATURE, temperature);
    }

    /** Sets the weight of the error between the blocks and those of the teacher. */
    public Builder blockWeight(double weight) {
      return set(Setting.BLOCK_WEIGHT, weight);
    }

    /** Sets the share of the blocks' weight that is gone by the end of the run. */
    public Builder blockFade(double share) {
      return set(Setting.BLOCK_FADE, share);
    }

    /** Returns the options. */
    public TrainOptions build() {
      return new TrainOptions(this);
    }

    private <T> Builder set(Setting<T> setting, T value) {
      this.choices = choices.with(setting, Objects.requireNonNull(value));
      return this;
    }
  }
}
