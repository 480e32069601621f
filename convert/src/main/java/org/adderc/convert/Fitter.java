package org.adderc.convert;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.adderc.convert.terms.Climb;
import org.adderc.convert.terms.Ladder;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.op.Op;
import org.adderc.passes.convert.LayerSelection.Choice;

/**
 * Replaces a CNN's chosen layers by fitted adder layers, with as many terms as the request needs.
 */
public final class Fitter {
  /** With no limit asked for, a model may lose this many points, as estimated from its outputs. */
  private static final double USUAL_LIMIT = 1.2;

  /**
   * Later layers repair part of a layer's error, so a model's harm is less than its layers' sum.
   */
  private static final double UNREPAIRED = 0.6;

  /** Layers are weighed at about the number of terms that they usually end with. */
  private static final int WEIGHING_TERMS = 3;

  /** Fits to try without a limit that was asked for, and with one. */
  private static final int USUAL_TRIALS = 2;

  private static final int STRICT_TRIALS = 6;

  /** If a fit is over the usual limit, more terms must leave at most this share of its loss. */
  private static final double WORTH_MORE_TERMS = 0.85;

  private static final int FEWEST_TO_TRUST = 10;

  private final Graph cnn;
  private final List<Choice> choices;
  private final Calibration calibration;
  private final ConversionRequest request;
  private final Monitor monitor;
  private final Workload workload;

  public Fitter(
      Graph cnn,
      List<Choice> choices,
      Calibration calibration,
      ConversionRequest request,
      Monitor monitor) {
    this.cnn = cnn;
    this.choices = choices;
    this.calibration = calibration;
    this.request = request;
    this.monitor = monitor;
    this.workload = new Workload(cnn, calibration);
  }

  /** Labels serve only to keep to a limit that was asked for. */
  public FittedModel fit() {
    if (calibration.training().size() < FEWEST_TO_TRUST) {
      monitor.warn(
          "%s has too few samples to fit on and to judge by, so the model may be much worse than its figures say; give a few hundred"
              .formatted(calibration.training()));
    }
    if (!request.holdsSamplesOut()) {
      return fitWith(everywhere(request.terms().stated().orElseThrow()));
    }
    SampleSplit split = SampleSplit.of(calibration, workload, request);
    boolean fitsAgain = split.endsWithAll(request);
    FittedModel chosen;
    try (HeldOut heldOut = new HeldOut(cnn, split.heldOut(), workload, request, monitor);
        Workbench bench =
            workbench(split.toFit(), fitsAgain ? monitor.withoutWarnings() : monitor)) {
      chosen = search(bench, heldOut);
    }
    return fitsAgain ? fitWith(termsOf(chosen)) : chosen;
  }

  /**
   * Fits as {@link #fit} did when it came to these terms.
   *
   * @param terms by the layer's name. A layer that is not listed stays a convolution.
   */
  public FittedModel fitWith(Map<String, Integer> terms) {
    try (Workbench bench = workbench(finalSamples(), monitor)) {
      return fitOn(bench, terms);
    }
  }

  private Calibration finalSamples() {
    if (!request.holdsSamplesOut()) {
      return calibration;
    }
    SampleSplit split = SampleSplit.of(calibration, workload, request);
    return split.endsWithAll(request) ? calibration : split.toFit();
  }

  /** A layer that could not be fitted is tried again, with one term. */
  private static Map<String, Integer> termsOf(FittedModel model) {
    return model.layers().stream()
        .collect(
            Collectors.toMap(
                outcome -> outcome.layer().name(), outcome -> Math.max(1, outcome.terms())));
  }

  private Map<String, Integer> everywhere(int terms) {
    return choices.stream().collect(Collectors.toMap(choice -> choice.layer().name(), _ -> terms));
  }

  private Workbench workbench(Calibration samples, Monitor told) {
    Budget budget =
        new Budget(workload, samples, choices, request.samples(), Budget.Room.ofMachine(), told);
    return new Workbench(cnn, samples, budget, request.threads(), told);
  }

  private FittedModel fitOn(Workbench bench, Map<String, Integer> terms) {
    FittedModel model = GraphFit.run(cnn, choices, terms, bench, request, monitor);
    if (choices.stream()
        .filter(Choice::converts)
        .allMatch(choice -> terms.containsKey(choice.layer().name()))) {
      Candidates.requireSomeFitted(choices, model.layers(), request);
    }
    return model;
  }

  private FittedModel search(Workbench bench, HeldOut heldOut) {
    OptionalInt stated = request.terms().stated();
    int weighed = stated.orElse(Math.min(WEIGHING_TERMS, bench.budget().mostTermsToWeigh()));
    List<Ladder.Layer> layers =
        Weighing.run(cnn, choices, weighed, bench, heldOut, request, monitor);
    long mostBytes = bench.budget().adderWeightBytes();
    Ladder ladder =
        Ladder.of(layers, stated.orElse(1), stated.orElse(Op.AdderConv.MOST_TERMS), mostBytes);
    return request.maxDrop().isPresent()
        ? withinLimit(ladder.thenKeeping(layers), bench, heldOut)
        : nearTheCnn(ladder.whileUseful(), bench, heldOut);
  }

  private FittedModel nearTheCnn(Ladder ladder, Workbench bench, HeldOut heldOut) {
    Climb climb = new Climb(ladder, USUAL_LIMIT, heldOut.stakes().points(UNREPAIRED));
    FittedModel best = null;
    double bestLoss = Double.POSITIVE_INFINITY;
    for (int trial = 0; trial < USUAL_TRIALS; trial++) {
      Optional<Ladder.Rung> rung = climb.next();
      if (rung.isEmpty()) {
        break;
      }
      FittedModel model = fitOn(bench, rung.get().terms());
      double loss = heldOut.pointsLost(model.graph());
      if (climb.report(loss) || best == null || loss < WORTH_MORE_TERMS * bestLoss) {
        best = model;
        bestLoss = loss;
      }
    }
    if (bestLoss > USUAL_LIMIT) {
      warnIfCutShort(ladder);
    }
    return Objects.requireNonNull(best);
  }

  private FittedModel withinLimit(Ladder ladder, Workbench bench, HeldOut heldOut) {
    Climb climb =
        new Climb(ladder, request.maxDrop().orElseThrow(), heldOut.stakes().points(UNREPAIRED));
    FittedModel best = fitOn(bench, Map.of());
    for (int trial = 0; trial < STRICT_TRIALS; trial++) {
      Optional<Ladder.Rung> rung = climb.next();
      if (rung.isEmpty()) {
        break;
      }
      FittedModel model = fitOn(bench, rung.get().terms());
      double loss = heldOut.pointsLost(model.graph());
      if (climb.report(loss)) {
        best = model;
      }
    }
    if (best.layers().stream().filter(LayerOutcome::converted).count()
        < ladder.rungs().getFirst().terms().size()) {
      warnIfCutShort(ladder);
    }
    if (best.layers().stream().noneMatch(LayerOutcome::converted)) {
      monitor.warn(
          String.format(
              Locale.ROOT,
              "no layer could be converted within ConvertOptions.maxDrop, as judged on %,d held-out samples, so the model stays a CNN; allow more, or leave the limit out",
              heldOut.size()));
    }
    return best;
  }

  private void warnIfCutShort(Ladder ladder) {
    if (ladder.isCutShort()) {
      monitor.warn(
          "some layers have fewer terms than they need, so that their weights fit the heap; a larger -Xmx allows more");
    }
  }
}
