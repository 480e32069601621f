package org.adderc.console.flags;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.adderc.ConvertOptions;
import org.adderc.TrainOptions;
import org.adderc.TrainOptions.Augment;
import org.adderc.TrainOptions.InputGradient;
import org.adderc.TrainOptions.Loss;
import org.adderc.TrainOptions.Optimizer;
import org.adderc.TrainOptions.Recipe;
import org.adderc.TrainOptions.Schedule;
import org.adderc.TrainOptions.WeightGradient;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** The flags of every command that trains. */
public final class TrainFlags {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--epochs",
      paramLabel = "N",
      description = "Passes over the data. Default: 10 for train, none for convert.")
  private @Nullable Integer epochs;

  @Option(
      names = "--recipe",
      paramLabel = "distill|paper",
      description =
          "distill (the default) fits a CNN's layers and trains against a teacher; paper anneals p from 2 to 1 on labels. Defaults below are given in that order.")
  private @Nullable Recipe recipe;

  @Option(
      names = "--teacher",
      paramLabel = "CNN",
      description = "The model to imitate. Default: the CNN that is being converted.")
  private @Nullable Path teacher;

  @Option(
      names = "--from-scratch",
      description = "Start from random weights. Without --teacher, the recipe becomes paper.")
  private @Nullable Boolean fromScratch;

  @Option(
      names = "--augment",
      paramLabel = "none|crop|crop-flip",
      converter = AugmentWord.class,
      description =
          "Default: crop-flip for colour images; none for grey ones, or crop from scratch; none for several inputs.")
  private @Nullable Augment augment;

  @Option(
      names = "--checkpoint",
      paramLabel = "FILE",
      description =
          "Written after each epoch, and kept. Default: OUT.checkpoint, deleted at the end.")
  private @Nullable Path checkpoint;

  @Option(
      names = "--resume",
      description = "Go on from the checkpoint. Repeat the run's other flags.")
  private @Nullable Boolean resume;

  @Option(
      names = "--batch",
      paramLabel = "N",
      description = "Samples per step. Default: 64, 256; 4 with a squared loss.")
  private @Nullable Integer batch;

  @Option(
      names = "--optimizer",
      paramLabel = "adam|nesterov",
      description = "Default: adam, nesterov.")
  private @Nullable Optimizer optimizer;

  @Option(
      names = "--rate",
      paramLabel = "R",
      description = "The highest learning rate. Default: 0.002, 0.1.")
  private @Nullable Double rate;

  @Option(
      names = "--schedule",
      paramLabel = "cosine|polynomial",
      description = "How the rate falls. Default: cosine.")
  private @Nullable Schedule schedule;

  @Option(
      names = "--warm-up",
      paramLabel = "SHARE",
      description = "The share of the run over which the rate rises. Default: 0.02, 0.")
  private @Nullable Double warmUp;

  @Option(names = "--momentum", paramLabel = "M", description = "Default: 0.9.")
  private @Nullable Double momentum;

  @Option(names = "--weight-decay", paramLabel = "D", description = "Default: 0, 0.0005.")
  private @Nullable Double weightDecay;

  @Option(
      names = "--eta",
      paramLabel = "ETA",
      description = "The paper's adaptive rate per adder layer; 0 is off. Default: 0, 0.1.")
  private @Nullable Double eta;

  @Option(
      names = "--relative-step",
      paramLabel = "FACTOR",
      description =
          "Steps in proportion to each adder weight; 0 is off. Default: 10, 0; 1 with a squared loss.")
  private @Nullable Double relativeStep;

  @Option(
      names = "--start-p",
      paramLabel = "P",
      description = "The first exponent of the distance, 1 to 2. Default: 1, 2; 1 for an AdderNet.")
  private @Nullable Double startP;

  @Option(
      names = "--end-p",
      paramLabel = "1|2",
      description = "The last exponent. With 2, the model multiplies. Default: 1.")
  private @Nullable Double endP;

  @Option(
      names = "--anneal",
      paramLabel = "SHARE",
      description = "The share of the run over which p changes. Default: 0.75.")
  private @Nullable Double anneal;

  @Option(
      names = "--weight-gradient",
      paramLabel = "true|difference",
      description = "For adder weights: the derivative, or x - w. Default: true, difference.")
  private @Nullable WeightGradient weightGradient;

  @Option(
      names = "--input-gradient",
      paramLabel = "true|hard-tanh",
      converter = InputGradientWord.class,
      description = "For adder layers' inputs. Default: true.")
  private @Nullable InputGradient inputGradient;

  @Option(
      names = "--loss",
      paramLabel = "softmax|sigmoid|squared",
      description =
          "Default: softmax for a classifier, or sigmoid if it has one logit or a final sigmoid; else squared.")
  private @Nullable Loss loss;

  @Option(
      names = "--label-weight",
      paramLabel = "W",
      description = "Of the labels, where the teacher's logits weigh 1. Default: 0.1, 1.")
  private @Nullable Double labelWeight;

  @Option(
      names = "--temperature",
      paramLabel = "T",
      description = "Softens both models' logits. Default: 4.")
  private @Nullable Double temperature;

  @Option(
      names = "--block-weight",
      paramLabel = "W",
      description =
          "Of the error between blocks and the teacher's. Default: 45, 0; 1 with a squared loss.")
  private @Nullable Double blockWeight;

  @Option(
      names = "--block-fade",
      paramLabel = "SHARE",
      description = "The share of that weight that is gone by the end. Default: 0.")
  private @Nullable Double blockFade;

  /**
   * Whether {@code convert} is asked to train. Without epochs, it takes none of the other flags.
   */
  public boolean asksForTraining() {
    if (epochs == null && !settings().isEmpty()) {
      throw new ParameterException(command.commandLine(), "training's flags need --epochs N");
    }
    return epochs != null && epochs != 0;
  }

  public TrainOptions.Builder toBuilder(ConvertOptions conversion) {
    TrainOptions.Builder builder = TrainOptions.builder(conversion);
    try {
      settings().forEach(setting -> setting.accept(builder));
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), "--" + e.getMessage(), e);
    }
    return builder;
  }

  private List<Consumer<TrainOptions.Builder>> settings() {
    List<Consumer<TrainOptions.Builder>> given = new ArrayList<>();
    add(given, TrainOptions.Builder::epochs, epochs);
    add(given, TrainOptions.Builder::recipe, recipe);
    add(given, TrainOptions.Builder::teacher, teacher);
    add(given, TrainOptions.Builder::fromScratch, fromScratch);
    add(given, TrainOptions.Builder::augment, augment);
    add(given, TrainOptions.Builder::checkpoint, checkpoint);
    add(given, TrainOptions.Builder::resume, resume);
    add(given, TrainOptions.Builder::batch, batch);
    add(given, TrainOptions.Builder::optimizer, optimizer);
    add(given, TrainOptions.Builder::rate, rate);
    add(given, TrainOptions.Builder::schedule, schedule);
    add(given, TrainOptions.Builder::warmUp, warmUp);
    add(given, TrainOptions.Builder::momentum, momentum);
    add(given, TrainOptions.Builder::weightDecay, weightDecay);
    add(given, TrainOptions.Builder::eta, eta);
    add(given, TrainOptions.Builder::relativeStep, relativeStep);
    add(given, TrainOptions.Builder::startP, startP);
    add(given, TrainOptions.Builder::endP, endP);
    add(given, TrainOptions.Builder::anneal, anneal);
    add(given, TrainOptions.Builder::weightGradient, weightGradient);
    add(given, TrainOptions.Builder::inputGradient, inputGradient);
    add(given, TrainOptions.Builder::loss, loss);
    add(given, TrainOptions.Builder::labelWeight, labelWeight);
    add(given, TrainOptions.Builder::temperature, temperature);
    add(given, TrainOptions.Builder::blockWeight, blockWeight);
    add(given, TrainOptions.Builder::blockFade, blockFade);
    return given;
  }

  private static <T> void add(
      List<Consumer<TrainOptions.Builder>> given,
      BiConsumer<TrainOptions.Builder, T> setter,
      @Nullable T value) {
    if (value != null) {
      given.add(builder -> setter.accept(builder, value));
    }
  }

  /** The constant that a word names, with a hyphen for each underscore. */
  private static <E extends Enum<E>> E constant(E[] constants, String word) {
    List<String> words =
        Stream.of(constants)
            .map(value -> value.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();
    int index = words.indexOf(word.toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new TypeConversionException(
          "'%s' is not one of %s".formatted(word, String.join(", ", words)));
    }
    return constants[index];
  }

  static final class AugmentWord implements ITypeConverter<Augment> {
    @Override
    public Augment convert(String word) {
      return constant(Augment.values(), word);
    }
  }

  static final class InputGradientWord implements ITypeConverter<InputGradient> {
    @Override
    public InputGradient convert(String word) {
      return constant(InputGradient.values(), word);
    }
  }
}
