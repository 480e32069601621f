package org.adderc.convert;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.adderc.core.Tensor;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.passes.convert.KeepReason;
import org.adderc.passes.convert.LayerSelection.Choice;
import org.jspecify.annotations.Nullable;

/**
 * Converts as many multiplications as a limit on the loss of accuracy allows.
 *
 * <p>If fitting every layer loses too much, each fitted layer is put into the CNN alone, to see how
 * much it disturbs the scores. Those that disturb least for what they save are then fitted again
 * without the others, which lets the kept layers repair errors too.
 */
final class LimitedFit {
  private final Graph cnn;
  private final List<Choice> choices;
  private final Workload workload;
  private final HeldOut heldOut;
  private final Monitor monitor;
  private final Function<List<Choice>, FittedModel> fit;
  private final Calibration calibration;
  private final ConversionRequest request;
  private final double maxPoints;

  /** Each trial that is within the limit is better than the one before. */
  private @Nullable FittedModel best;

  LimitedFit(
      Graph cnn,
      List<Choice> choices,
      Workload workload,
      HeldOut heldOut,
      Function<List<Choice>, FittedModel> fit,
      Calibration calibration,
      ConversionRequest request,
      Monitor monitor) {
    this.cnn = cnn;
    this.choices = choices;
    this.workload = workload;
    this.heldOut = heldOut;
    this.fit = fit;
    this.calibration = calibration;
    this.request = request;
    this.maxPoints = request.maxDrop().orElseThrow();
    this.monitor = monitor;
  }

  /** Starts from the model in which every chosen layer is fitted. */
  FittedModel narrow(FittedModel whole) {
    double wholeDrop = measure(whole);
    if (best == null) {
      new Knapsack<>(weigh(whole), maxPoints)
          .search(wholeDrop, layers -> measure(fit.apply(convertingOnly(layers))));
    }
    return best != null ? best : unconverted(whole);
  }

  private double measure(FittedModel model) {
    Graph graph =
        request.bits().isEmpty()
            ? model.graph()
            : GraphCalibration.run(model.graph(), calibration, request, monitor).graph();
    double points = heldOut.dropOf(graph).cautiousPoints();
    if (points <= maxPoints) {
      best = model;
    }
    return points;
  }

  private List<Knapsack.Item<Node>> weigh(FittedModel whole) {
    Map<String, Node> fitted = new HashMap<>();
    whole.graph().nodes().forEach(node -> fitted.put(node.name(), node));
    List<Node> layers =
        whole.layers().stream().filter(LayerOutcome::converted).map(LayerOutcome::layer).toList();
    Tensor cnnScores = heldOut.firstScores(cnn);
    List<Knapsack.Item<Node>> items = new ArrayList<>();
    for (Node layer : layers) {
      Graph alone = graft(layer, Objects.requireNonNull(fitted.get(layer.name())));
      long multiplications = workload.operations(layer).multiplications();
      items.add(new Knapsack.Item<>(layer, multiplications, heldOut.errorOf(alone, cnnScores)));
      monitor.progress("weighing layers", items.size(), layers.size());
    }
    return items;
  }

  /** The CNN with one layer replaced. */
  private Graph graft(Node layer, Node adder) {
    List<Value> operands = new ArrayList<>(adder.operands());
    operands.set(0, layer.operand(0));
    Node grafted = adder.withOperands(operands);
    return cnn.rewrite((original, current) -> original.equals(layer) ? grafted : current);
  }

  private List<Choice> convertingOnly(List<Node> layers) {
    return choices.stream()
        .map(
            choice ->
                choice.converts() && !layers.contains(choice.layer())
                    ? new Choice(choice.layer(), Optional.of(KeepReason.TOO_COSTLY))
                    : choice)
        .toList();
  }

  private FittedModel unconverted(FittedModel whole) {
    monitor.warn(
        String.format(
            Locale.ROOT,
            "no layer could be converted within --max-drop, as judged on %,d held-out samples, so the model stays a CNN; allow more, or leave the flag out and fine-tune with --epochs",
            heldOut.size()));
    List<LayerOutcome> outcomes =
        convertingOnly(List.of()).stream().map(LayerOutcome::unfitted).toList();
    return new FittedModel(cnn, outcomes, whole.samples());
  }
}
