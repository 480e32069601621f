package org.adderc.train.network;

import java.util.List;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;

/** Finds the places inside a network where it can be held to its teacher. */
public final class Blocks {
  private Blocks() {}

  /** The names of the outputs of residual blocks that both have, with the same type. */
  public static List<String> shared(Classifier student, Classifier teacher) {
    Graph graph = student.graph();
    return graph.nodes().stream()
        .filter(Blocks::isResidualAdd)
        .map(add -> graph.soleUser(add).filter(user -> user.op() instanceof Op.Clamp).orElse(add))
        .filter(block -> teacher.node(block.name()).filter(t -> isAlike(t, block)).isPresent())
        .map(Node::name)
        .toList();
  }

  private static boolean isResidualAdd(Node node) {
    return node.op().equals(new Op.Binary(Op.Binary.Kind.ADD))
        && node.operands().stream().allMatch(operand -> isComputedLike(operand, node));
  }

  private static boolean isComputedLike(Value operand, Node sum) {
    return !Lowering.isConstant(operand) && operand.type().equals(sum.type());
  }

  private static boolean isAlike(Node a, Node b) {
    return a.op().equals(b.op()) && a.type().equals(b.type());
  }
}
