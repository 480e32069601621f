package org.adderc.convert;

import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.adderc.engine.Monitor;
import org.adderc.passes.quantize.Grid;

/** Warns of a result that is much worse than its original, and says what would help. */
public final class Advice {
  /** Losses of accuracy above these are worth a warning. */
  private static final double LARGE_DROP = 0.05;

  private static final double LARGE_DROP_FROM_BITS = 0.02;

  /** So is, where there is no accuracy, an output that is wrong by this share of its size. */
  private static final double LARGE_ERROR = 0.5;

  private static final String REMEDIES =
      "calibrate on more real samples (--data, --samples), keep the layers that fit worst"
          + " (--keep), or fine-tune (--epochs)";

  private Advice() {}

  public static void give(
      Verdict verdict, Purpose purpose, ConversionRequest request, Monitor monitor) {
    Optional<String> warning =
        switch (purpose) {
          case CONVERT -> onConversion(verdict, request.maxDrop());
          case QUANTIZE -> onQuantization(verdict, request.bits().orElseThrow());
          case TRAIN_AS_IT_IS -> Optional.empty();
        };
    warning.ifPresent(monitor::warn);
  }

  private static Optional<String> onConversion(Verdict verdict, OptionalDouble maxDrop) {
    if (verdict.scoreBefore().isEmpty() || verdict.scoreAfter().isEmpty()) {
      return verdict.outputs().stream()
          .filter(output -> output.relativeError() > LARGE_ERROR)
          .findFirst()
          .map(
              output ->
                  "the output '%s' differs from the CNN's by %s of its size; to do better, %s"
                      .formatted(output.name(), percent(output.relativeError()), REMEDIES));
    }
    double before = verdict.scoreBefore().get().top1();
    double after = verdict.scoreAfter().get().top1();
    String fall = "accuracy fell from %s to %s".formatted(percent(before), percent(after));
    if (maxDrop.isPresent()) {
      return Optional.of(
              fall + ", which is more than --max-drop: that is decided on training samples")
          .filter(_ -> 100 * (before - after) > maxDrop.getAsDouble());
    }
    return Optional.of(fall + "; limit the loss with --max-drop POINTS, or " + REMEDIES)
        .filter(_ -> before - after > LARGE_DROP);
  }

  private static Optional<String> onQuantization(Verdict verdict, int bits) {
    if (verdict.scoreBefore().isEmpty() || verdict.scoreAfter().isEmpty()) {
      return Optional.empty();
    }
    double drop = verdict.scoreBefore().get().top1() - verdict.scoreAfter().get().top1();
    if (drop <= LARGE_DROP_FROM_BITS) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "%d bits cost %.1f points of accuracy; %sfine-tune the quantized model with `adderc train`",
            bits,
            100 * drop,
            bits < Grid.MOST_BITS ? "use more bits, or " : ""));
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}
