package org.adderc.convert;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import org.adderc.convert.fit.Fit;
import org.adderc.convert.fit.LayerFitter;
import org.adderc.convert.fit.LayerSamples;
import org.adderc.convert.quantize.GridSearch;
import org.adderc.convert.walk.Edits;
import org.adderc.convert.walk.Schedule;
import org.adderc.convert.walk.Walk;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.passes.convert.KeepReason;
import org.adderc.passes.convert.LayerSelection.Choice;
import org.adderc.passes.quantize.Grid;

/**
 * Fits a graph's layers in one walk. Each layer is given what the converted network (the student)
 * produces so far, and asked for what the CNN (the teacher) produces, so it also repairs the errors
 * before it.
 */
final class GraphFit {
  private static final String TASK = "fitting layers";

  private final Schedule schedule;
  private final Budget budget;
  private final OptionalInt bits;
  private final SplittableRandom seeds;
  private final MonitoredTasks tasks;
  private final Edits edits;
  private final Walk teacher;
  private final Walk student;

  private GraphFit(Workbench bench, ConversionRequest request, MonitoredTasks tasks) {
    this.schedule = new Schedule(bench.fixed());
    this.budget = bench.budget();
    this.bits = request.bits();
    this.seeds = new SplittableRandom(request.seed());
    this.tasks = tasks;
    this.edits = new Edits();
    this.teacher = bench.walk(new Edits(), budget.batches(), tasks);
    this.student = bench.walk(edits, budget.batches(), tasks);
  }

  /**
   * Fits the chosen layers, on grids if the request has a width.
   *
   * @param terms by the layer's name. A chosen layer that is not listed is kept as too costly.
   */
  static FittedModel run(
      Graph cnn,
      List<Choice> choices,
      Map<String, Integer> terms,
      Workbench bench,
      ConversionRequest request,
      Monitor monitor) {
    Map<String, LayerOutcome> outcomes = new LinkedHashMap<>();
    choices.forEach(choice -> outcomes.put(choice.layer().name(), unreached(choice)));
    Map<String, Choice> byName = new HashMap<>();
    choices.forEach(choice -> byName.put(choice.layer().name(), choice));
    try (var tasks = new MonitoredTasks(request.threads(), monitor, TASK, choices.size())) {
      GraphFit fit = new GraphFit(bench, request, tasks);
      for (Node node : fit.schedule.order()) {
        Choice choice = byName.get(node.name());
        if (choice != null && isFittable(node)) {
          outcomes.put(node.name(), fit.fit(node, choice, terms.getOrDefault(node.name(), 0)));
          tasks.advance();
        }
      }
      tasks.finish();
      fit.teacher.close();
      fit.student.close();
      return new FittedModel(
          fit.edits.applyTo(cnn), List.copyOf(outcomes.values()), fit.budget.samples());
    }
  }

  /** Whether a node is a convolution of varying inputs with constant parameters. */
  static boolean isFittable(Node node) {
    return node.op() instanceof Op.Conv && node.isConstantFrom(1) && Walk.varies(node.operand(0));
  }

  private static LayerOutcome unreached(Choice choice) {
    String reason =
        choice
            .reason()
            .map(KeepReason::description)
            .orElse("it does not depend on the model's inputs");
    return LayerOutcome.kept(choice.layer(), reason, OptionalDouble.empty());
  }

  private LayerOutcome fit(Node layer, Choice choice, int terms) {
    // Drawn for every layer, so that one's patches do not depend on what became of the others.
    long seed = seeds.nextLong();
    if (!choice.converts() || terms == 0) {
      KeepReason reason = choice.reason().orElse(KeepReason.TOO_COSTLY);
      OptionalDouble explained = reason.allowsRefit() ? refit(layer, seed) : OptionalDouble.empty();
      return LayerOutcome.kept(choice.layer(), reason.description(), explained);
    }
    Optional<Grid> grid = bits.isEmpty() ? Optional.empty() : Optional.of(grid(layer));
    return switch (fitter(layer, seed).asAdder(terms, grid)) {
      case Fit.Found found -> {
        edits.put(layer, found::asAdder, grid);
        yield new LayerOutcome(
            choice.layer(), Optional.empty(), terms, OptionalDouble.of(found.explained()));
      }
      case Fit.Impossible(String reason) ->
          LayerOutcome.kept(choice.layer(), reason, OptionalDouble.empty());
    };
  }

  private Grid grid(Node layer) {
    return GridSearch.forConvolution(
        layer, student.at(layer.operand(0)), bits.orElseThrow(), tasks);
  }

  /** Lets a layer that stays a convolution repair the errors before it, if there are any. */
  private OptionalDouble refit(Node layer, long seed) {
    boolean hasErrorsToRepair = student.differsAt(layer) || flawedShortcut(layer).isPresent();
    if (hasErrorsToRepair && fitter(layer, seed).asConvolution() instanceof Fit.Found found) {
      edits.put(layer, found::asConvolution, Optional.empty());
      return OptionalDouble.of(found.explained());
    }
    return OptionalDouble.empty();
  }

  private LayerFitter fitter(Node layer, long seed) {
    List<LayerSamples.Summand> targets = new ArrayList<>();
    targets.add(new LayerSamples.Summand(1, teacher.at(layer)));
    flawedShortcut(layer)
        .ifPresent(
            shortcut -> {
              targets.add(new LayerSamples.Summand(1, teacher.at(shortcut)));
              targets.add(new LayerSamples.Summand(-1, student.at(shortcut)));
            });
    LayerSamples samples = new LayerSamples(student.at(layer.operand(0)), targets);
    return new LayerFitter(layer, samples, budget.effort(layer), seed, tasks);
  }

  /** The layer's shortcut if it has errors, unless the add broadcasts one side over the other. */
  private Optional<Value> flawedShortcut(Node layer) {
    return schedule
        .shortcut(layer)
        .filter(shortcut -> shortcut.type().equals(layer.type()) && student.differsAt(shortcut));
  }
}
