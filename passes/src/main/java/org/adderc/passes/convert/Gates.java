package org.adderc.passes.convert;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.TensorType;

/**
 * Finds the small layers of gates, such as squeeze-excite blocks. A gate branches off the main path
 * and returns to it only by being spread over a larger tensor. So its error is the same all over
 * that tensor, and no later sum averages it out.
 */
final class Gates {
  /** A layer with more than this share of the model's work is worth converting, gate or not. */
  private static final double LARGEST_SHARE = 0.01;

  /** Only shares matter, so any side that is well above 1 can stand for an open one. */
  private static final int OPEN_SIDE = 32;

  private Gates() {}

  static Set<Node> of(Graph graph) {
    Set<Value> mainPath = mainPath(graph);
    List<Node> layers = graph.nodes().stream().filter(Flow::isLayer).toList();
    Set<Value> branches = Flow.after(graph, node -> Flow.isLayer(node) && mainPath.contains(node));
    double largest = LARGEST_SHARE * layers.stream().mapToDouble(Gates::work).sum();
    return layers.stream()
        .filter(layer -> branches.contains(layer) && !mainPath.contains(layer))
        .filter(layer -> work(layer) <= largest)
        .collect(Collectors.toSet());
  }

  /** The values that reach an output without being spread. */
  private static Set<Value> mainPath(Graph graph) {
    Set<Value> path = new HashSet<>();
    graph.outputs().forEach(output -> path.add(output.value()));
    for (Node node : graph.nodes().reversed()) {
      if (path.contains(node)) {
        Flow.operands(node).stream().filter(operand -> !spreads(node, operand)).forEach(path::add);
      }
    }
    return path;
  }

  private static boolean spreads(Node node, Value operand) {
    return switch (node.op()) {
      case Op.Binary _, Op.Expand _, Op.Tile _, Op.Resize _ -> widens(operand.type(), node.type());
      default -> false;
    };
  }

  /** Whether an axis other than the batch grows from a length of 1. */
  private static boolean widens(TensorType from, TensorType to) {
    int added = to.rank() - from.rank();
    return IntStream.range(Math.max(1, added), to.rank())
        .anyMatch(axis -> isUnit(from, axis - added) && !isUnit(to, axis));
  }

  private static boolean isUnit(TensorType type, int axis) {
    return type.isFixed(axis) && type.dimension(axis) == 1;
  }

  /** About the multiplications of one sample: the weights, times the positions. */
  private static double work(Node layer) {
    return elements(layer.operand(1).type(), 0) * elements(layer.type(), 2);
  }

  private static double elements(TensorType type, int firstAxis) {
    return IntStream.range(firstAxis, type.rank())
        .mapToDouble(axis -> type.isFixed(axis) ? type.dimension(axis) : OPEN_SIDE)
        .reduce(1, (a, b) -> a * b);
  }
}
