package org.adderc.train;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.adderc.data.Dataset;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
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

  int[] sampleShape() {
    return data.inputs().getFirst().shape(1);
  }

  int batch() {
    return Math.min(settings.run().batch(), data.size());
  }
}
