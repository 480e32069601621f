package org.adderc.convert;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.adderc.core.AddercException;
import org.adderc.engine.Evaluator;
import org.adderc.engine.Monitor;
import org.adderc.engine.Score;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;
import org.adderc.passes.Pipeline;
import org.adderc.passes.convert.LayerSelection.Choice;

/**
 * The way from a CNN to an AdderNet: prepare, {@link #fit}, and {@link #finish}. Fine-tuning and
 * quantization go between the last two.
 */
public final class Converter {
  private final ConversionRequest request;
  private final Monitor monitor;
  private final Graph cnn;
  private final List<Choice> choices;
  private final Calibration calibration;
  private final Workload workload;
  private final Judge judge;
  private final Optional<Score> scoreBefore;

  /**
   * Does all that can show a mistake in the request before the long work starts: chooses the
   * layers, opens the data and scores the CNN.
   *
   * @param backend measures both models, and stays the caller's. The fit runs on the CPU.
   */
  public Converter(Graph imported, ConversionRequest request, Backend backend, Monitor monitor) {
    if (request.maxDrop().isPresent() && request.data().isEmpty()) {
      throw new AddercException("--max-drop needs --data to measure the drop on");
    }
    this.request = request;
    this.monitor = monitor;
    this.cnn = Pipeline.simplify(imported);
    this.choices = Candidates.select(cnn, request);
    this.calibration = Calibration.open(cnn, request, monitor);
    this.workload = new Workload(cnn, calibration);
    this.judge = new Judge(cnn, calibration, workload, backend, monitor);
    this.scoreBefore = judge.scoreCnn();
  }

  /** The CNN in its plain form. */
  public Graph cnn() {
    return cnn;
  }

  public List<Choice> choices() {
    return choices;
  }

  public Calibration calibration() {
    return calibration;
  }

  /** Converts with the fit alone. */
  public ConversionResult convert() {
    return finish(fit(UnaryOperator.identity()));
  }

  /**
   * Replaces the chosen layers by fitted adder layers. Labels serve only to keep to a limit on the
   * loss of accuracy.
   *
   * @param laterSteps what else will cost accuracy, and so counts toward that limit. The result has
   *     not been through them.
   */
  public FittedModel fit(UnaryOperator<Graph> laterSteps) {
    warnIfNearChance();
    if (request.maxDrop().isEmpty()) {
      return fitAllChosen(calibration);
    }
    HeldOut heldOut = new HeldOut(cnn, calibration, workload, request, monitor);
    Calibration rest = heldOut.remainder();
    double limit = request.maxDrop().getAsDouble();
    return new LimitedFit(
            cnn, choices, workload, heldOut, some -> fit(some, rest), laterSteps, limit, monitor)
        .narrow(fitAllChosen(rest));
  }

  private FittedModel fitAllChosen(Calibration samples) {
    FittedModel model = fit(choices, samples);
    Candidates.requireSomeFitted(choices, model.layers(), request);
    return model;
  }

  private FittedModel fit(List<Choice> some, Calibration samples) {
    long heap = Runtime.getRuntime().maxMemory();
    Budget budget = new Budget(workload, samples, some, request.samples(), heap, monitor);
    return GraphFit.run(cnn, some, samples, budget, request, monitor);
  }

  /** The CNN as it is, with the chosen layers marked as converted: training will convert them. */
  public FittedModel unfitted() {
    return new FittedModel(cnn, choices.stream().map(LayerOutcome::unfitted).toList(), 0);
  }

  /** Warns if the CNN does little better than guess. That matters only if its weights are used. */
  public void warnIfNearChance() {
    scoreBefore.ifPresent(score -> Evaluator.warnIfNearChance(score, monitor));
  }

  /** Measures a model against the CNN, and makes it ready to be written. */
  public ConversionResult finish(FittedModel model) {
    Graph adderNet = calibration.stamp(model.graph());
    Workload after = new Workload(adderNet, calibration);
    ConversionResult result =
        new ConversionResult(
            adderNet,
            model.layers().stream().map(outcome -> count(outcome, after)).toList(),
            model.samples(),
            calibration.source().isEmpty(),
            workload.operations(),
            after.operations(),
            scoreBefore,
            judge.score(adderNet),
            judge.compare(adderNet));
    judge.warnIfPoor(result, request.maxDrop());
    return result;
  }

  private ConversionResult.Layer count(LayerOutcome outcome, Workload after) {
    return new ConversionResult.Layer(
        outcome, workload.operations(outcome.layer()), after.operations(outcome.layer()));
  }
}
