package org.adderc.train.network;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.adderc.core.ElementType;
import org.adderc.core.UnsupportedModelException;
import org.adderc.data.InputSpec;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.passes.quantize.QuantizedLayer;
import org.adderc.train.layer.Weights;
import org.adderc.train.operator.Operators;

/** Decides, before any long work, whether a model can be trained. */
public final class Trainability {
  private static final int MOST_NAMED = 8;

  private Trainability() {}

  /** Whether a simplified model can be trained on these inputs. */
  public static boolean holds(Graph model, List<InputSpec> inputs) {
    try {
      require(Trainee.byForm(model, inputs));
      return true;
    } catch (UnsupportedModelException _) {
      return false;
    }
  }

  /** Throws, naming the operators that have no gradient, unless there are none. */
  public static void require(Trainee trainee) {
    Graph graph = trainee.graph();
    Set<Node> roundings = roundings(graph);
    List<Node> refused =
        graph.nodes().stream()
            .filter(node -> !roundings.contains(node) && !hasGradient(node))
            .toList();
    if (!refused.isEmpty()) {
      String named =
          refused.stream()
              .limit(MOST_NAMED)
              .map(node -> node.op().describe(node.name()))
              .collect(Collectors.joining(", "));
      int more = refused.size() - MOST_NAMED;
      throw new UnsupportedModelException(
          "the model cannot be trained, as there is no gradient for %s%s. It can still be converted without training."
              .formatted(named, more > 0 ? " and " + more + " more" : ""));
    }
    if (graph.nodes().stream().noneMatch(node -> node.op() instanceof Op.Layer)) {
      throw new UnsupportedModelException("the model has no layer with weights to train");
    }
  }

  private static boolean hasGradient(Node node) {
    if (node.isConstantFrom(0) || Classifier.keepsValues(node.op())) {
      return true;
    }
    return switch (node.op()) {
      case Op.Conv _, Op.AdderConv _ -> isTrainableLayer(node);
      case Op.Binary _ when node.type().element() == ElementType.BOOL ->
          Operators.stepFor(node).isPresent();
      case Op.BatchNorm _ -> node.isConstantFrom(1);
      default ->
          node.type().element() == ElementType.FLOAT32 && Operators.stepFor(node).isPresent();
    };
  }

  private static boolean isTrainableLayer(Node node) {
    boolean planar = ((Op.Layer) node.op()).window().rank() <= 2;
    return planar && node.isConstantFrom(2) && Weights.of(node).isPresent();
  }

  /** The nodes that round the float inputs of quantized adder layers. */
  private static Set<Node> roundings(Graph graph) {
    return QuantizedLayer.allOf(graph).stream()
        .map(QuantizedLayer::inputPath)
        .filter(path -> path.stream().anyMatch(node -> node.op() instanceof Op.Quantize))
        .flatMap(List::stream)
        .collect(Collectors.toSet());
  }
}
