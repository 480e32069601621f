package org.adderc.train.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.jspecify.annotations.Nullable;

/** A layer or a BatchNorm, and the residual add and the clamp that can share its pass. */
record Chain(List<Node> nodes, @Nullable Value residual, Op.Clamp clamp) {

  /**
   * The longest chain from a node.
   *
   * @param exposed names of nodes whose values must exist, which therefore end a chain
   * @param taken nodes of other chains
   */
  static Chain from(Node head, Graph graph, Set<String> exposed, Set<Node> taken) {
    List<Node> nodes = new ArrayList<>(List.of(head));
    Value residual = null;
    Optional<Node> add = next(head, graph, exposed).filter(Blocks::isResidualAdd);
    if (add.isPresent() && !taken.contains(add.get())) {
      residual = add.get().operand(add.get().operand(0).equals(head) ? 1 : 0);
      nodes.add(add.get());
    }
    Op.Clamp clamp = Op.Clamp.NONE;
    Optional<Node> next = next(nodes.getLast(), graph, exposed);
    if (next.isPresent() && next.get().op() instanceof Op.Clamp found) {
      clamp = found;
      nodes.add(next.get());
    }
    return new Chain(nodes, residual, clamp);
  }

  private static Optional<Node> next(Node node, Graph graph, Set<String> exposed) {
    return exposed.contains(node.name()) ? Optional.empty() : graph.soleUser(node);
  }
}
