package org.adderc.cpu.plan;

import java.util.List;
import java.util.Optional;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Finish;
import org.adderc.ir.op.Op;

/** Reads a layer's node, whether it is fused or not. */
final class LayerNodes {
  private LayerNodes() {}

  static Optional<Op.Layer> layerOf(Node node) {
    return switch (node.op()) {
      case Op.Layer layer -> Optional.of(layer);
      case Op.Fused fused -> Optional.of(fused.layer());
      default -> Optional.empty();
    };
  }

  static List<Finish> stepsOf(Node node) {
    return node.op() instanceof Op.Fused fused ? fused.steps() : List.of();
  }

  /** Its steps, but for a last one that quantizes. */
  static List<Finish> floatStepsOf(Node node) {
    return stepsOf(node).stream().filter(step -> !(step instanceof Finish.Quantize)).toList();
  }

  static boolean hasResidual(Node node) {
    return node.op() instanceof Op.Fused fused && fused.hasResidual();
  }

  /** Whether neither a node's result nor any operand is empty. */
  static boolean hasElements(Node node) {
    return node.type().size() > 0
        && node.operands().stream().allMatch(value -> value.type().size() > 0);
  }

  static boolean hasConstantParameters(Node node) {
    List<Value> operands = node.operands();
    int end = operands.size() - (hasResidual(node) ? 1 : 0);
    return layerOf(node).isPresent()
        && hasElements(node)
        && operands.subList(1, end).stream().allMatch(Constant.class::isInstance);
  }
}
