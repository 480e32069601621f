package org.adderc.train;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.adderc.cpu.train.Metric;
import org.adderc.data.Dataset;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.train.layer.Normalisation;
import org.adderc.train.network.Trainee;
import org.adderc.train.recipe.Distances;
import org.adderc.train.recipe.Objective.Criterion;
import org.adderc.train.recipe.Settings;

/**
 * What to train, on what, and how.
 *
 * @param model simplified
 * @param toConvert the names of convolutions that become adder layers, starting at p = 2 from their
 *     own weights
 * @param terms how many terms each of those gets. The model's adder layers keep their own.
 * @param teacher simplified
 */
public record Job(
    Graph model,
    Set<String> toConvert,
    int terms,
    Optional<Graph> teacher,
    Dataset data,
    Settings settings) {
  public Job {
    toConvert = Set.copyOf(toConvert);
    if (terms < 1 || terms > Op.AdderConv.MOST_TERMS) {
      throw new IllegalArgumentException("a layer cannot have " + terms + " terms");
    }
  }

  /** A job that converts to layers of one term. */
  public Job(
      Graph model,
      Set<String> toConvert,
      Optional<Graph> teacher,
      Dataset data,
      Settings settings) {
    this(model, toConvert, 1, teacher, data, settings);
  }

  /** The number of terms of each layer that trains as an adder layer, by its name. */
  Map<String, Integer> termsByLayer() {
    Map<String, Integer> byLayer = new LinkedHashMap<>();
    for (Node node : model.nodes()) {
      if (node.op() instanceof Op.AdderConv adder) {
        byLayer.put(node.name(), adder.terms());
      } else if (toConvert.contains(node.name())) {
        byLayer.put(node.name(), terms);
      }
    }
    return byLayer;
  }

  /** The model or its teacher, cut where the loss reads it. */
  Trainee cut(Graph graph) {
    return Trainee.of(graph, data.inputs(), settings.objective().loss());
  }

  /** Whether its loss is a classifier's. */
  public boolean classifies() {
    return settings.objective().loss() != Criterion.SQUARED;
  }

  /** An anchor holds for weights that already work, and for the true gradient at p = 1. */
  Normalisation normalisation() {
    Distances distances = settings.distances();
    boolean refines = toConvert.isEmpty() && !settings.run().fromScratch();
    boolean manhattan =
        distances.startP() == 1
            && distances.endP() == 1
            && distances.weightGradient() == Metric.WeightGradient.TRUE;
    return !classifies() && refines && manhattan ? Normalisation.ANCHORED : Normalisation.BY_BATCH;
  }

  int[] sampleShape() {
    return data.inputs().getFirst().shape(1);
  }

  int batch() {
    return Math.min(settings.run().batch(), data.size());
  }
}
