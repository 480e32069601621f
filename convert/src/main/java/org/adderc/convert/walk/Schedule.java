package org.adderc.convert.walk;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;

/**
 * The order in which the fit visits nodes. A layer that only feeds a residual add comes just before
 * that add, so that its shortcut is known and it can repair the shortcut's errors too.
 */
public final class Schedule {
  private final List<Node> order = new ArrayList<>();
  private final Map<Node, Value> shortcuts = new HashMap<>();

  public Schedule(Graph graph) {
    for (Node node : graph.nodes()) {
      if (feedsOnlyAnAdd(graph, node)) {
        continue;
      }
      // Of two layers that meet at an add, the one with more weights is left to do the repair.
      List<Node> layers =
          node.operands().stream()
              .flatMap(operand -> asNode(operand).stream())
              .filter(operand -> feedsOnlyAnAdd(graph, operand))
              .sorted(Comparator.comparingInt(layer -> layer.constant(1).size()))
              .toList();
      order.addAll(layers);
      order.add(node);
      if (!layers.isEmpty()) {
        Node last = layers.getLast();
        shortcuts.put(last, node.operand(node.operand(0).equals(last) ? 1 : 0));
      }
    }
  }

  /** Every node, each after its operands. */
  public List<Node> order() {
    return List.copyOf(order);
  }

  /** The value, earlier in the order, to which a layer's result is added. */
  public Optional<Value> shortcut(Node layer) {
    return Optional.ofNullable(shortcuts.get(layer));
  }

  private static boolean feedsOnlyAnAdd(Graph graph, Node node) {
    return node.op() instanceof Op.Conv
        && node.operand(1) instanceof Constant
        && graph
            .soleUser(node)
            .filter(user -> user.op().equals(new Op.Binary(Op.Binary.Kind.ADD)))
            .isPresent();
  }

  private static Optional<Node> asNode(Value value) {
    return value instanceof Node node ? Optional.of(node) : Optional.empty();
  }
}
