package org.adderc.passes.fuse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;

/** Merges each layer with its {@link Chain}. */
public final class FuseLayers implements Graph.Rule {
  private final Map<Node, Chain> chainsByEnd = new HashMap<>();
  private final Map<Value, Value> rewritten = new HashMap<>();

  private FuseLayers(Graph graph) {
    Set<Node> taken = new HashSet<>();
    for (Node node : graph.nodes()) {
      if (node.op() instanceof Op.Layer) {
        Chain chain = Chain.from(node, graph, Set.of(), taken);
        taken.addAll(chain.nodes());
        chainsByEnd.put(chain.nodes().getLast(), chain);
      }
    }
  }

  public static Graph apply(Graph graph) {
    return graph.rewrite(new FuseLayers(graph));
  }

  @Override
  public Value apply(Node original, Node node) {
    Chain chain = chainsByEnd.get(original);
    Node result = chain == null || chain.steps().isEmpty() ? node : fused(chain);
    rewritten.put(original, result);
    return result;
  }

  private Node fused(Chain chain) {
    Node layer = chain.nodes().getFirst();
    List<Value> operands = new ArrayList<>(layer.operands());
    chain.residual().ifPresent(operands::add);
    operands.replaceAll(operand -> rewritten.getOrDefault(operand, operand));
    return layer.with(new Op.Fused((Op.Layer) layer.op(), chain.steps()), operands);
  }
}
