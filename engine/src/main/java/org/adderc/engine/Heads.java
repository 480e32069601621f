package org.adderc.engine;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Output;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;

/** Tells what an output means from its head: the last layers before it, and what follows them. */
final class Heads {
  private Heads() {}

  /** Whether it holds only the highest scores, so that a score's place is not its class. */
  static boolean picksTheBest(Output output) {
    return head(output)
        .anyMatch(node -> node.op() instanceof Op.ArgSort || node.op() instanceof Op.ArgExtreme);
  }

  static boolean givesProbabilities(Output output) {
    return endsIn(output, Heads::squashes);
  }

  static boolean endsInSoftmax(Output output) {
    return endsIn(output, Op.Softmax.class::isInstance);
  }

  private static boolean endsIn(Output output, Predicate<Op> wanted) {
    Value value = output.value();
    while (value instanceof Node node && !isLayer(node) && !node.operands().isEmpty()) {
      if (wanted.test(node.op())) {
        return true;
      }
      value = node.operand(0);
    }
    return false;
  }

  /** What the last layers before these outputs read, directly or not. */
  static Set<Value> features(List<Output> outputs) {
    List<Value> read =
        outputs.stream()
            .flatMap(Heads::head)
            .filter(Heads::isLayer)
            .flatMap(layer -> layer.operands().stream())
            .toList();
    return ancestors(read, _ -> false);
  }

  /** Whether an output is, but for its shape, one of these values. */
  static boolean isAmong(Output output, Set<Value> values) {
    Value value = output.value();
    while (!values.contains(value) && value instanceof Node node && node.op() instanceof Op.View) {
      value = node.operand(0);
    }
    return values.contains(value);
  }

  private static boolean squashes(Op op) {
    return switch (op) {
      case Op.Unary unary -> unary.kind() == Op.Unary.Kind.SIGMOID;
      case Op.Activation activation -> activation.kind() == Op.Activation.Kind.HARD_SIGMOID;
      case Op.Softmax softmax -> !softmax.log();
      default -> false;
    };
  }

  private static Stream<Node> head(Output output) {
    return ancestors(List.of(output.value()), Heads::isLayer).stream()
        .filter(Node.class::isInstance)
        .map(Node.class::cast);
  }

  /** These values, and those whose numbers they are made from, as far back as some nodes. */
  private static Set<Value> ancestors(List<Value> values, Predicate<Node> isEnd) {
    Set<Value> reached = new HashSet<>();
    Deque<Value> pending = new ArrayDeque<>(values);
    while (!pending.isEmpty()) {
      Value value = pending.pop();
      if (reached.add(value)
          && value instanceof Node node
          && !(node.op() instanceof Op.Shape)
          && !isEnd.test(node)) {
        pending.addAll(node.operands());
      }
    }
    return reached;
  }

  private static boolean isLayer(Node node) {
    return node.op() instanceof Op.Layer || node.op() instanceof Op.MatMul;
  }
}
