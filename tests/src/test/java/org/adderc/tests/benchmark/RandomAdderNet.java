package org.adderc.tests.benchmark;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.testing.TestGraph;
import org.adderc.passes.convert.AdderRewrite;
import org.adderc.passes.convert.LayerSelection;

/** The graph that {@code adderc convert} would make of a CNN, with random weights for the fit's. */
final class RandomAdderNet {
  private RandomAdderNet() {}

  static Graph of(Graph cnn, int terms) {
    Set<Node> chosen =
        LayerSelection.of(cnn, List.of(), false).stream()
            .filter(LayerSelection.Choice::converts)
            .map(LayerSelection.Choice::layer)
            .collect(Collectors.toSet());
    TestGraph random = new TestGraph(0);
    return cnn.rewrite(
        (original, current) ->
            chosen.contains(original) ? adderLayer(current, terms, random) : current);
  }

  /** Each output is about 1 less the mean distance, which keeps activations near the weights. */
  private static Node adderLayer(Node conv, int terms, TestGraph random) {
    int[] shape = conv.constant(1).shape();
    int filters = shape[0];
    float mean = (float) filters / conv.constant(1).size();
    shape[0] *= terms;
    Tensor weights = random.uniform(0, 1, shape);
    float[] scale = random.uniform(mean / 2, mean, filters).floats();
    return AdderRewrite.rewrite(conv, weights, scale, random.uniform(0, 1, filters).floats());
  }
}
