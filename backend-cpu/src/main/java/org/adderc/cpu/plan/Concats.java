package org.adderc.cpu.plan;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.adderc.cpu.step.Storage;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.index.AxisSplit;
import org.adderc.ir.op.Op;

/** Finds the values that are written straight to their place in a concat's result. */
final class Concats {
  /** Where a value lies within another. */
  record Part(Node whole, int offset) {}

  /** Bounds the stack that placing a value takes. Past it, a part is copied. */
  private static final int DEEPEST = 256;

  private final Map<Value, Part> parts = new HashMap<>();

  Concats(Storages storages) {
    Map<Value, Integer> depths = new HashMap<>();
    for (Node node : storages.graph().nodes().reversed()) {
      int depth = depths.getOrDefault(node, 0);
      // With anything before its axis, a part would not be one run of memory.
      if (isInArena(node, storages)
          && node.op() instanceof Op.Concat(int axis)
          && AxisSplit.of(node.type().shape(), axis).outer() == 1
          && depth < DEEPEST) {
        int offset = 0;
        for (Value operand : node.operands()) {
          if (writesNothingElse(operand, storages) && !parts.containsKey(operand)) {
            parts.put(operand, new Part(node, offset));
            depths.put(operand, depth + 1);
          }
          offset += storages.size(operand);
        }
      }
    }
  }

  /** Whether a node is a concat that {@code ConcatStep} does. */
  static boolean isInArena(Node node, Storages storages) {
    return node.op() instanceof Op.Concat
        && node.type().size() > 0
        && !(storages.of(node) instanceof Storage.Typed);
  }

  /** Other steps may write whole vectors, past the end of their result. */
  private static boolean writesNothingElse(Value value, Storages storages) {
    return value instanceof Node node
        && (storages.isTiled(node)
            || storages.of(node) instanceof Storage.Words
            || isInArena(node, storages));
  }

  Optional<Part> partOf(Value value) {
    return Optional.ofNullable(parts.get(value));
  }
}
