package org.adderc.train.network;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.passes.fuse.Chain;

/** Finds the places inside a network where it can be held to its teacher. */
public final class Blocks {
  private Blocks() {}

  /**
   * The names of the blocks' outputs that both have, with the same type. A classifier's blocks are
   * its residual ones. A regressor may have none of those, so each of its adder layers is one too.
   */
  public static List<String> shared(Trainee student, Set<String> adderLayers, Trainee teacher) {
    Graph graph = student.graph();
    Stream<Node> blocks =
        switch (student) {
          case Classifier _ -> residualBlocks(graph);
          case Regressor _ ->
              Stream.concat(residualBlocks(graph), activations(graph, adderLayers))
                  .distinct()
                  .filter(block -> !graph.isOutput(block));
        };
    return blocks
        .filter(block -> teacher.node(block.name()).filter(t -> isAlike(t, block)).isPresent())
        .map(Node::name)
        .toList();
  }

  private static Stream<Node> residualBlocks(Graph graph) {
    return graph.nodes().stream()
        .filter(Blocks::isResidualAdd)
        .map(add -> graph.soleUser(add).filter(user -> user.op() instanceof Op.Clamp).orElse(add));
  }

  private static Stream<Node> activations(Graph graph, Set<String> layers) {
    return graph.nodes().stream()
        .filter(node -> layers.contains(node.name()))
        .map(layer -> Chain.from(layer, graph, Set.of(), Set.of()).nodes().getLast());
  }

  private static boolean isResidualAdd(Node node) {
    return node.op().equals(new Op.Binary(Op.Binary.Kind.ADD))
        && node.operands().stream().allMatch(operand -> isComputedLike(operand, node));
  }

  private static boolean isComputedLike(Value operand, Node sum) {
    return !Lowering.isConstant(operand) && operand.type().equals(sum.type());
  }

  private static boolean isAlike(Node a, Node b) {
    boolean areLayers = a.op() instanceof Op.Layer && b.op() instanceof Op.Layer;
    return (areLayers || a.op().equals(b.op())) && a.type().equals(b.type());
  }
}
