package org.adderc.passes.convert;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;

/** Follows values through a graph. Reading a shape passes none of them on. */
final class Flow {
  private Flow() {}

  /** The values that depend on one of some nodes. */
  static Set<Value> after(Graph graph, Predicate<Node> isSource) {
    Set<Value> reached = new HashSet<>();
    for (Node node : graph.nodes()) {
      for (Value operand : operands(node)) {
        if (reached.contains(operand) || (operand instanceof Node from && isSource.test(from))) {
          reached.add(node);
        }
      }
    }
    return reached;
  }

  /** The values on which one of some nodes depends. */
  static Set<Value> before(Graph graph, Predicate<Node> isTarget) {
    Set<Value> reached = new HashSet<>();
    for (Node node : graph.nodes().reversed()) {
      if (reached.contains(node) || isTarget.test(node)) {
        reached.addAll(operands(node));
      }
    }
    return reached;
  }

  static List<Value> operands(Node node) {
    return node.op() instanceof Op.Shape ? List.of() : node.operands();
  }

  static boolean isLayer(Node node) {
    return node.op() instanceof Op.Layer || node.op() instanceof Op.ConvTranspose;
  }
}
