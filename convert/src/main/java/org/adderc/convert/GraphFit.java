package org.adderc.convert;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.adderc.convert.fit.Fit;
import org.adderc.convert.fit.LayerFitter;
import org.adderc.convert.fit.LayerSamples;
import org.adderc.convert.quantize.NodeRunner;
import org.adderc.convert.quantize.Signal;
import org.adderc.core.Tensor;
import org.adderc.engine.Devices;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.passes.convert.AdderRewrite;
import org.adderc.passes.convert.KeepReason;
import org.adderc.passes.convert.LayerSelection.Choice;

/**
 * Fits a graph's layers in one walk. Each layer is given what the converted network produces so
 * far, and asked for what the CNN produces, so it also repairs the errors before it.
 */
final class GraphFit {
  private static final String TASK = "fitting layers";

  private final Graph cnn;
  private final Schedule schedule;
  private final Budget budget;
  private final SplittableRandom seeds;
  private final MonitoredTasks tasks;
  private final NodeRunner runner;
  private final Activations activations;
  private final Map<Node, LayerOutcome> outcomes = new HashMap<>();

  /** For each fitted layer, what gives a node like it the new parameters. */
  private final Map<Node, UnaryOperator<Node>> edits = new HashMap<>();

  private GraphFit(Graph cnn, Budget budget, long seed, MonitoredTasks tasks) {
    this.cnn = cnn;
    this.schedule = new Schedule(cnn);
    this.budget = budget;
    this.seeds = new SplittableRandom(seed);
    this.tasks = tasks;
    this.runner = new NodeRunner(() -> Devices.open(Devices.CPU, 1), tasks);
    this.activations = new Activations(cnn);
  }

  static FittedModel run(
      Graph cnn,
      List<Choice> choices,
      Calibration calibration,
      Budget budget,
      ConversionRequest request,
      Monitor monitor) {
    try (var tasks = new MonitoredTasks(request.threads(), monitor, TASK, choices.size())) {
      GraphFit fit = new GraphFit(cnn, budget, request.seed(), tasks);
      fit.activations.feed(calibration, budget.batches(), tasks);
      return fit.walk(choices);
    }
  }

  private FittedModel walk(List<Choice> choices) {
    Map<Node, Choice> pending = new HashMap<>();
    choices.forEach(choice -> pending.put(choice.layer(), choice));
    for (Node node : schedule.order()) {
      Signal teacher = runner.run(node, activations::teacher);
      Choice choice = pending.remove(node);
      if (choice != null) {
        outcomes.put(node, fit(choice, teacher));
        tasks.advance();
      }
      if (pending.isEmpty()) {
        break;
      }
      activations.put(node, teacher, student(node, teacher));
      activations.releaseOperands(node);
    }
    return new FittedModel(
        cnn.rewrite(this::edit),
        choices.stream().map(each -> Objects.requireNonNull(outcomes.get(each.layer()))).toList(),
        budget.samples());
  }

  private Signal student(Node node, Signal teacher) {
    boolean asTeacher =
        !edits.containsKey(node) && node.operands().stream().noneMatch(activations::differ);
    return asTeacher ? teacher : runner.run(edit(node, node), activations::student);
  }

  private Node edit(Node original, Node current) {
    return edits.getOrDefault(original, UnaryOperator.identity()).apply(current);
  }

  private LayerOutcome fit(Choice choice, Signal teacher) {
    Node layer = choice.layer();
    if (!choice.converts()) {
      KeepReason reason = choice.reason().orElseThrow();
      OptionalDouble explained =
          reason.allowsRefit() ? refit(layer, teacher) : OptionalDouble.empty();
      return new LayerOutcome(layer, Optional.of(reason.description()), explained);
    }
    Fit fit =
        fitter(layer, teacher)
            .map(LayerFitter::asAdder)
            .orElse(new Fit.Impossible("it does not depend on the model's inputs"));
    return switch (fit) {
      case Fit.Found(Tensor weights, Tensor scale, Tensor bias, double explained) -> {
        edits.put(
            layer, conv -> AdderRewrite.rewrite(conv, weights, scale.floats(), bias.floats()));
        yield new LayerOutcome(layer, Optional.empty(), OptionalDouble.of(explained));
      }
      case Fit.Impossible(String reason) ->
          new LayerOutcome(layer, Optional.of(reason), OptionalDouble.empty());
    };
  }

  /** Lets a layer that stays a convolution repair the errors before it, if there are any. */
  private OptionalDouble refit(Node layer, Signal teacher) {
    boolean hasErrorsToRepair =
        Stream.concat(Stream.of(layer.operand(0)), schedule.shortcut(layer).stream())
            .anyMatch(activations::differ);
    Optional<LayerFitter> fitter = hasErrorsToRepair ? fitter(layer, teacher) : Optional.empty();
    if (fitter.isPresent() && fitter.get().asConvolution() instanceof Fit.Found found) {
      Constant weights = new Constant(layer.operand(1).name(), found.weights());
      Constant bias = new Constant(layer.operand(2).name(), found.bias());
      edits.put(layer, conv -> conv.with(conv.op(), conv.operand(0), weights, bias));
      return OptionalDouble.of(found.explained());
    }
    return OptionalDouble.empty();
  }

  /** Empty unless the layer is a convolution of varying inputs with constant parameters. */
  private Optional<LayerFitter> fitter(Node layer, Signal teacher) {
    if (!(layer.op() instanceof Op.Conv conv
        && layer.isConstantFrom(1)
        && activations.student(layer.operand(0)) instanceof Signal.Varying(List<Tensor> inputs)
        && teacher instanceof Signal.Varying(List<Tensor> outputs))) {
      return Optional.empty();
    }
    List<LayerSamples.Term> targets = new ArrayList<>();
    targets.add(new LayerSamples.Term(1, outputs));
    schedule.shortcut(layer).ifPresent(shortcut -> targets.addAll(errorOf(shortcut, teacher)));
    LayerSamples samples = new LayerSamples(inputs, targets);
    return Optional.of(
        new LayerFitter(
            conv, layer.constant(1), samples, budget.effort(layer), seeds.nextLong(), tasks));
  }

  /** What the student's shortcut lacks, unless the add broadcasts one side over the other. */
  private List<LayerSamples.Term> errorOf(Value shortcut, Signal layerOutput) {
    if (activations.differ(shortcut)
        && activations.teacher(shortcut) instanceof Signal.Varying(List<Tensor> wanted)
        && activations.student(shortcut) instanceof Signal.Varying(List<Tensor> given)
        && Arrays.equals(wanted.getFirst().shape(), layerOutput.first().shape())) {
      return List.of(new LayerSamples.Term(1, wanted), new LayerSamples.Term(-1, given));
    }
    return List.of();
  }
}
