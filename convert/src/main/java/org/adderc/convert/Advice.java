package org.adderc.convert;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.adderc.convert.judge.Stakes;
import org.adderc.engine.Monitor;
import org.adderc.engine.closeness.OutputCloseness;
import org.adderc.ir.io.Names;
import org.adderc.ir.op.Op;
import org.adderc.passes.quantize.Grid;

/** Warns of a result that is much worse than its original, and says what would help. */
public final class Advice {
  /** Losses of more points than these are worth a warning, whether counted or estimated. */
  private static final double LARGE_DROP = 5;

  private static final double LARGE_DROP_FROM_BITS = 2;

  /**
   * What a request would not be refused for.
   *
   * @param fits whether the layers come from a fit, which can choose terms and keep to a limit
   * @param trains whether the model can be trained
   */
  public record Leeway(boolean fits, boolean trains) {}

  private final Verdict verdict;
  private final ConversionRequest request;
  private final Leeway leeway;

  private Advice(Verdict verdict, ConversionRequest request, Leeway leeway) {
    this.verdict = verdict;
    this.request = request;
    this.leeway = leeway;
  }

  public static void give(
      Verdict verdict, Purpose purpose, ConversionRequest request, Leeway leeway, Monitor monitor) {
    Advice advice = new Advice(verdict, request, leeway);
    Optional<String> warning =
        switch (purpose) {
          case CONVERT -> advice.onConversion();
          case QUANTIZE -> advice.onQuantization();
          case TRAIN_AS_IT_IS -> Optional.empty();
        };
    warning.ifPresent(monitor::warn);
  }

  private Optional<String> onConversion() {
    return fallInAccuracy()
        .or(
            () ->
                farOutputOfConversion().map(problem -> problem + "; to do better, " + remedies()));
  }

  /** Without a fit, a classifier was never meant to follow the CNN's outputs. */
  private Optional<String> farOutputOfConversion() {
    return isScored() && !leeway.fits() ? Optional.empty() : farOutput("the CNN's");
  }

  private Optional<String> fallInAccuracy() {
    if (!isScored()) {
      return Optional.empty();
    }
    String fall = "accuracy fell from %s to %s".formatted(percent(before()), percent(after()));
    if (100 * (before() - after()) <= request.maxDrop().orElse(LARGE_DROP)) {
      return Optional.empty();
    }
    return Optional.of(
        request.maxDrop().isPresent()
            ? fall
                + ", which is more than ConvertOptions.maxDrop: that is decided on training samples"
            : fall + "; to do better, " + remedies());
  }

  /** Only those that this model and this request leave open. */
  private String remedies() {
    List<String> remedies = new ArrayList<>();
    if (leeway.fits()
        && request.terms().stated().orElse(Op.AdderConv.MOST_TERMS) < Op.AdderConv.MOST_TERMS) {
      remedies.add("give each layer the terms that it needs (ConvertOptions.autoTerms)");
    }
    if (request.bits().orElse(Grid.MOST_BITS) < Grid.MOST_BITS) {
      remedies.add("use more bits (ConvertOptions.bits)");
    }
    if (request.data().isEmpty()) {
      remedies.add("calibrate on real samples (ConvertOptions.data)");
    } else if (leeway.fits() && request.maxDrop().isEmpty()) {
      remedies.add("limit the loss (ConvertOptions.maxDrop)");
    }
    if (leeway.trains()) {
      remedies.add("fine-tune (TrainOptions.epochs)");
    }
    remedies.add("keep the layers that fit worst (ConvertOptions.keep)");
    return String.join(", or ", remedies);
  }

  private Optional<String> onQuantization() {
    int bits = request.bits().orElseThrow();
    String moreBits = bits < Grid.MOST_BITS ? "use more bits, or " : "";
    String otherwise =
        leeway.trains()
            ? "fine-tune the quantized model with Adderc.train, and the CNN as TrainOptions.teacher"
            : "fit the CNN on the grid, with Adderc.convert and ConvertOptions.bits";
    Optional<String> problem = costOf(bits).or(() -> farOutput("the float model's"));
    return problem.map(found -> found + "; " + moreBits + otherwise);
  }

  private Optional<String> costOf(int bits) {
    double points = isScored() ? 100 * (before() - after()) : 0;
    return points <= LARGE_DROP_FROM_BITS
        ? Optional.empty()
        : Optional.of(
            String.format(Locale.ROOT, "%d bits cost %.1f points of accuracy", bits, points));
  }

  /** What is wrong with the worst output, if it is as far off as a large loss of accuracy. */
  private Optional<String> farOutput(String original) {
    if (accuracyTellsAll()) {
      return Optional.empty();
    }
    double allowed = Math.max(LARGE_DROP, request.maxDrop().orElse(0));
    return verdict.outputs().stream()
        .filter(output -> Stakes.USUAL.points(OutputCloseness.harm(List.of(output))) > allowed)
        .max(Comparator.comparingDouble(OutputCloseness::relativeError))
        .map(
            output ->
                "the output %s differs from %s by %s of its channels' spread"
                    .formatted(
                        Names.quoted(output.name()), original, percent(output.relativeError())));
  }

  /** It says nothing of other outputs, nor of a model that had none to lose. */
  private boolean accuracyTellsAll() {
    return isScored()
        && verdict.outputs().size() <= 1
        && !verdict.scoreBefore().orElseThrow().isNearChance();
  }

  private boolean isScored() {
    return verdict.scoreBefore().isPresent() && verdict.scoreAfter().isPresent();
  }

  private double before() {
    return verdict.scoreBefore().orElseThrow().top1();
  }

  private double after() {
    return verdict.scoreAfter().orElseThrow().top1();
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}
