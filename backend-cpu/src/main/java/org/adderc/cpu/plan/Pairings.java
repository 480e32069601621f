package org.adderc.cpu.plan;

import java.util.HashSet;
import java.util.Set;
import org.adderc.core.ElementType;
import org.adderc.cpu.step.Levels;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;

/** Finds the pairs of element-wise nodes that one formula covers. It never looks at a layer. */
final class Pairings {
  private final Set<Value> absorbed = new HashSet<>();

  Pairings(Graph graph) {
    for (Node node : graph.nodes()) {
      if (node.operand(0) instanceof Node producer
          && graph.soleUser(producer).isPresent()
          && LayerNodes.hasElements(producer)
          && absorbs(node, producer)) {
        absorbed.add(producer);
      }
    }
  }

  /** Whether a value is never stored, because its reader computes it. */
  boolean isAbsorbed(Value value) {
    return absorbed.contains(value);
  }

  private static boolean absorbs(Node node, Node producer) {
    return switch (node.op()) {
      case Op.Clamp _ -> isBatchNorm(producer) || isPlainSum(producer);
      case Op.Dequantize _ ->
          producer.op() instanceof Op.Quantize
              && producer.operand(0).type().element() == ElementType.FLOAT32
              && Levels.of(node).isPresent()
              && Levels.of(node).equals(Levels.of(producer));
      default -> false;
    };
  }

  private static boolean isBatchNorm(Node node) {
    return node.op() instanceof Op.BatchNorm && node.isConstantFrom(1);
  }

  private static boolean isPlainSum(Node node) {
    return node.op().equals(new Op.Binary(Op.Binary.Kind.ADD))
        && node.operand(0).type().equals(node.operand(1).type());
  }
}
