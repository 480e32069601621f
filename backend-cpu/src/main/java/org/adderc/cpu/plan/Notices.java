package org.adderc.cpu.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.adderc.cpu.layer.Layer;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;

/** Words the sentences that tell a user of slower paths. */
final class Notices {
  private static final int NAMED = 3;

  private Notices() {}

  /** For the nodes that run on the reference loops, and the layers that run on tiles. */
  static List<String> of(List<Node> onReference, List<Node> onTiles) {
    List<String> notices = new ArrayList<>();
    if (!onReference.isEmpty()) {
      notices.add(
          "the CPU back end has no kernel for %s, and uses slower plain loops there"
              .formatted(firstOf(onReference, Notices::withReason)));
    }
    List<Node> inFloat = onTiles.stream().filter(Notices::isFloatAdderOnLevels).toList();
    if (!inFloat.isEmpty()) {
      notices.add(
          "the CPU back end runs %s on slower float kernels; the integer ones need uint8 inputs and weights that share one scale and zero point"
              .formatted(firstOf(inFloat, Notices::describe)));
    }
    return List.copyOf(notices);
  }

  private static boolean isFloatAdderOnLevels(Node layer) {
    return LayerNodes.layerOf(layer).orElseThrow() instanceof Op.AdderConv
        && layer.operand(0) instanceof Node x
        && x.op() instanceof Op.Dequantize;
  }

  private static String firstOf(List<Node> nodes, Function<Node, String> wording) {
    String names = nodes.stream().limit(NAMED).map(wording).collect(Collectors.joining(", "));
    return nodes.size() > NAMED ? "%s and %d more".formatted(names, nodes.size() - NAMED) : names;
  }

  private static String withReason(Node node) {
    Op.Layer layer = LayerNodes.layerOf(node).orElse(null);
    if (layer == null) {
      return describe(node);
    }
    boolean isTooLong =
        layer instanceof Op.IntegerAdderConv && !Layer.fitsIntegers(node, layer, 255);
    String reason =
        isTooLong ? "its sums may not fit 32 bits" : "its weights or levels come from other nodes";
    return "%s (%s)".formatted(describe(node), reason);
  }

  private static String describe(Node node) {
    Op op = node.op() instanceof Op.Fused fused ? fused.layer() : node.op();
    return op.describe(node.name());
  }
}
