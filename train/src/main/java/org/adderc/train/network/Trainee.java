package org.adderc.train.network;

import java.util.List;
import java.util.Optional;
import org.adderc.data.InputSpec;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Output;
import org.adderc.ir.graph.Value;
import org.adderc.train.recipe.Objective.Criterion;

/** A model as training sees it: from one sample to the values that the loss reads. */
public sealed interface Trainee permits Classifier, Regressor {
  /** Cuts a simplified model where this kind of loss reads it. */
  static Trainee of(Graph model, List<InputSpec> inputs, Criterion loss) {
    return switch (loss) {
      case SOFTMAX, SIGMOID -> Classifier.of(model, inputs.getFirst().shape(1));
      case SQUARED -> Regressor.of(model, inputs);
    };
  }

  /** A classifier if the model has the form of one, and else a regressor. */
  static Trainee byForm(Graph model, List<InputSpec> inputs) {
    return Classifier.hasTheForm(model, inputs.getFirst().shape(1))
        ? Classifier.of(model, inputs.getFirst().shape(1))
        : Regressor.of(model, inputs);
  }

  /** Static, for a batch of one, with the model's node names. */
  Graph graph();

  /** What the loss reads. */
  default List<Value> results() {
    return graph().outputs().stream().map(Output::value).toList();
  }

  default Optional<Node> node(String name) {
    return graph().nodes().stream().filter(node -> node.name().equals(name)).findFirst();
  }
}
