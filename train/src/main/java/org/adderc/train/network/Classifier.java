package org.adderc.train.network;

import java.util.List;
import java.util.Optional;
import org.adderc.core.UnsupportedModelException;
import org.adderc.ir.analysis.Batching;
import org.adderc.ir.analysis.OpenEnd;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.TensorType;
import org.adderc.passes.Pipeline;

/**
 * A model as training sees it: from one sample to its logits.
 *
 * @param graph static, for a batch of one, with the model's node names
 * @param endsInSigmoid whether the model takes a sigmoid of the logits
 */
public record Classifier(Graph graph, boolean endsInSigmoid) {

  /**
   * Cuts a simplified model at its logits.
   *
   * @param sampleShape the input's shape for a batch of one
   */
  public static Classifier of(Graph model, int[] sampleShape) {
    requireOneInputAndOutput(model);
    if (OpenEnd.of(model).isPresent()) {
      throw new UnsupportedModelException(
          "only classifiers can be trained, and the model selects boxes with a NonMaxSuppression");
    }
    Graph single = forOneSample(model, sampleShape);
    Value scores = single.outputs().getFirst().value();
    if (!(scores instanceof Node) || !isVector(scores.type())) {
      throw new UnsupportedModelException(
          "only classifiers can be trained, and the model's output for one sample is %s, not one score per class"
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

  /** Refuses a model that is no classifier by its signature alone. */
  public static void requireOneInputAndOutput(Graph model) {
    if (model.inputs().size() != 1 || model.outputs().size() != 1) {
      throw new UnsupportedModelException(
          "only models with one input and one output can be trained, and this one has %d and %d"
              .formatted(model.inputs().size(), model.outputs().size()));
    }
  }

  public Input input() {
    return graph.inputs().getFirst();
  }

  public Value logits() {
    return graph.outputs().getFirst().value();
  }

  public int classes() {
    return Math.toIntExact(logits().type().size());
  }

  public Optional<Node> node(String name) {
    return graph.nodes().stream().filter(node -> node.name().equals(name)).findFirst();
  }

  /** Whether an operator changes only the shape or the storage of its operand's numbers. */
  static boolean keepsValues(Op op) {
    return op instanceof Op.View || (op instanceof Op.Cast cast && cast.to().isFloatingPoint());
  }

  private static Graph forOneSample(Graph model, int[] sampleShape) {
    TensorType declared = model.inputs().getFirst().type();
    int batch = declared.isFixed(0) ? declared.dimension(0) : 1;
    TensorType type = TensorType.of(declared.element(), sampleShape).withDim(0, Dim.of(batch));
    Graph fixed = Pipeline.specialize(model, List.of(type));
    if (batch == 1) {
      return fixed;
    }
    return Batching.rebatch(fixed, 1)
        .orElseThrow(
            () ->
                new UnsupportedModelException(
                    "the model mixes the %d samples of its batch, so it cannot be trained; export it with a batch of 1"
                        .formatted(batch)));
  }

  private static boolean isVector(TensorType type) {
    return type.dims().stream().filter(dim -> !dim.equals(Dim.of(1))).count() <= 1;
  }
}
