package org.adderc.train;

import java.util.Optional;
import java.util.Set;
import org.adderc.data.Dataset;
import org.adderc.ir.graph.Graph;
import org.adderc.train.recipe.Settings;

/**
 * What to train, on what, and how.
 *
 * @param model simplified
 * @param toConvert the names of convolutions that become adder layers, starting at p = 2 from their
 *     own weights
 * @param teacher simplified
 */
public record Job(
    Graph model, Set<String> toConvert, Optional<Graph> teacher, Dataset data, Settings settings) {
  public Job {
    toConvert = Set.copyOf(toConvert);
  }

  int[] sampleShape() {
    return data.inputs().getFirst().shape(1);
  }

  int batch() {
    return Math.min(settings.run().batch(), data.size());
  }
}
