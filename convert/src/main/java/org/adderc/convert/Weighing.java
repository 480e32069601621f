package org.adderc.convert;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.adderc.convert.fit.Effort;
import org.adderc.convert.fit.Fit;
import org.adderc.convert.fit.LayerFitter;
import org.adderc.convert.fit.LayerSamples;
import org.adderc.convert.fit.Tasks;
import org.adderc.convert.terms.Ladder;
import org.adderc.convert.walk.BatchProgram;
import org.adderc.convert.walk.Batches;
import org.adderc.convert.walk.Edits;
import org.adderc.convert.walk.Walk;
import org.adderc.core.Tensor;
import org.adderc.engine.Monitor;
import org.adderc.ir.analysis.OperationCount;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.passes.convert.LayerSelection.Choice;

/**
 * Finds how much each layer matters. It is fitted quickly, put into the CNN alone, and judged by
 * what that does to the outputs. Made-up noise would not do: pooling averages white noise away, and
 * hardly touches a real fit's error.
 */
final class Weighing {
  private static final String TASK = "weighing layers";

  private Weighing() {}

  static List<Ladder.Layer> run(
      Graph cnn,
      List<Choice> choices,
      int terms,
      Workbench bench,
      HeldOut heldOut,
      ConversionRequest request,
      Monitor monitor) {
    Set<String> chosen =
        choices.stream()
            .filter(Choice::converts)
            .map(choice -> choice.layer().name())
            .collect(Collectors.toSet());
    Budget budget = bench.budget();
    List<Ladder.Layer> layers = new ArrayList<>();
    try (var tasks = new MonitoredTasks(request.threads(), monitor, TASK, chosen.size());
        Walk walk = bench.walk(new Edits(), budget.weighingBatches(), tasks)) {
      for (Node layer : bench.fixed().nodes()) {
        if (!chosen.contains(layer.name()) || !GraphFit.isFittable(layer)) {
          continue;
        }
        Fit fit = fit(layer, terms, walk, budget.weighingEffort(layer), request.seed(), tasks);
        double harm =
            fit instanceof Fit.Found found
                ? heldOut.roughHarm(graft(cnn, layer, found), chosen.size())
                : 0;
        long bytes = Batches.bytes(layer.operand(1).type());
        layers.add(
            new Ladder.Layer(
                layer.name(), OperationCount.pairs(layer), bytes, Math.min(1, harm), terms));
        tasks.advance();
      }
      tasks.finish();
    }
    return layers;
  }

  private static Fit fit(Node layer, int terms, Walk walk, Effort effort, long seed, Tasks tasks) {
    List<Tensor> inputs = walk.at(layer.operand(0));
    // The walk frees a layer's input when it passes the layer, so the outputs are made beside it.
    try (BatchProgram program = new BatchProgram(BatchProgram.alone(layer))) {
      List<Tensor> outputs = program.over(inputs);
      LayerSamples samples =
          new LayerSamples(inputs, List.of(new LayerSamples.Summand(1, outputs)));
      return new LayerFitter(layer, samples, effort, seed, tasks).asAdder(terms, Optional.empty());
    }
  }

  private static Graph graft(Graph cnn, Node layer, Fit.Found fit) {
    Edits edits = new Edits();
    edits.put(layer, fit::asAdder, Optional.empty());
    return edits.applyTo(cnn);
  }
}
