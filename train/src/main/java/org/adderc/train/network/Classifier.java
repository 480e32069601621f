package org.adderc.train.network;

import java.util.List;
import org.adderc.core.UnsupportedModelException;
import org.adderc.ir.analysis.OpenEnd;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Dim;

/**
 * A model of one input and one score per class, up to its logits.
 *
 * @param endsInSigmoid whether the model takes a sigmoid of the logits
 */
public record Classifier(Graph graph, boolean endsInSigmoid) implements Trainee {

  /**
   * Cuts a simplified model at its logits.
   *
   * @param sampleShape the input's shape for a batch of one
   */
  public static Classifier of(Graph model, int[] sampleShape) {
    requireOneInputAndOutput(model);
    if (OpenEnd.of(model).isPresent()) {
      throw new UnsupportedModelException(
          "the model is no classifier: it selects boxes with a NonMaxSuppression");
    }
    Graph single = OneSample.of(model, List.of(sampleShape));
    Value scores = single.outputs().getFirst().value();
    if (!isVector(scores)) {
      throw new UnsupportedModelException(
          "the model is no classifier: its output for one sample is %s, not one score per class"
              .formatted(scores.type()));
    }
    while (scores instanceof Node node && keepsValues(node.op())) {
      scores = node.operand(0);
    }
    boolean sigmoid = false;
    if (scores instanceof Node last) {
      sigmoid = last.op().equals(new Op.Unary(Op.Unary.Kind.SIGMOID));
      if (sigmoid || last.op() instanceof Op.Softmax) {
        scores = last.operand(0);
      }
    }
    return new Classifier(Graph.of(single.inputs().getFirst(), scores), sigmoid);
  }

  /** Whether a simplified model gives one vector for a sample, and does not pick it by rank. */
  static boolean hasTheForm(Graph model, int[] sampleShape) {
    boolean picks =
        model.nodes().stream()
            .map(Node::op)
            .anyMatch(op -> op instanceof Op.ArgExtreme || op instanceof Op.ArgSort);
    return hasOneInputAndOutput(model)
        && !picks
        && isVector(OneSample.of(model, List.of(sampleShape)).outputs().getFirst().value());
  }

  /** Refuses a model that is no classifier by its signature alone. */
  public static void requireOneInputAndOutput(Graph model) {
    if (!hasOneInputAndOutput(model)) {
      throw new UnsupportedModelException(
          "a classifier has one input and one output, and the model has %d and %d"
              .formatted(model.inputs().size(), model.outputs().size()));
    }
  }

  public Value logits() {
    return graph.outputs().getFirst().value();
  }

  public int classes() {
    return Math.toIntExact(logits().type().size());
  }

  /** Whether an operator changes only the shape or the storage of its operand's numbers. */
  static boolean keepsValues(Op op) {
    return op instanceof Op.View || (op instanceof Op.Cast cast && cast.to().isFloatingPoint());
  }

  private static boolean hasOneInputAndOutput(Graph model) {
    return model.inputs().size() == 1 && model.outputs().size() == 1;
  }

  private static boolean isVector(Value scores) {
    return scores instanceof Node
        && scores.type().dims().stream().filter(dim -> !dim.equals(Dim.of(1))).count() <= 1;
  }
}
