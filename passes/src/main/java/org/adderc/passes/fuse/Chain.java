package org.adderc.passes.fuse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Finish;
import org.adderc.ir.op.Op;
import org.adderc.passes.edit.Shapes;
import org.adderc.passes.quantize.QuantizedLayer;

/**
 * A node, and the steps after it that can share its pass over memory. Inference and training both
 * fuse by it.
 *
 * @param nodes the head, and then the node whose value each step gives
 */
public record Chain(List<Node> nodes, List<Finish> steps) {
  private static final Op ADD = new Op.Binary(Op.Binary.Kind.ADD);
  private static final Op MUL = new Op.Binary(Op.Binary.Kind.MUL);
  private static final Op SIGMOID = new Op.Unary(Op.Unary.Kind.SIGMOID);

  private record Link(Node node, Finish step) {}

  public Chain {
    nodes = List.copyOf(nodes);
    steps = List.copyOf(steps);
  }

  /**
   * The longest chain from a node.
   *
   * @param exposed names of nodes whose values must exist, which therefore end a chain
   * @param taken nodes of other chains
   */
  public static Chain from(Node head, Graph graph, Set<String> exposed, Set<Node> taken) {
    List<Node> nodes = new ArrayList<>(List.of(head));
    List<Finish> steps = new ArrayList<>();
    while (!exposed.contains(nodes.getLast().name())) {
      Link link = next(nodes.getLast(), graph).orElse(null);
      if (link == null || taken.contains(link.node()) || repeatsResidual(link, steps)) {
        break;
      }
      nodes.add(link.node());
      steps.add(link.step());
    }
    return new Chain(nodes, steps);
  }

  /** The part of it that is a residual and then a clamp, each of them optional. */
  public Chain plain() {
    int count = Finish.countPlain(steps);
    return new Chain(nodes.subList(0, count + 1), steps.subList(0, count));
  }

  public Optional<Value> residual() {
    int index = steps.indexOf(new Finish.Residual());
    return index < 0
        ? Optional.empty()
        : Optional.of(otherOperand(nodes.get(index + 1), nodes.get(index)));
  }

  private static boolean repeatsResidual(Link link, List<Finish> steps) {
    return link.step() instanceof Finish.Residual && steps.contains(link.step());
  }

  private static Optional<Link> next(Node x, Graph graph) {
    return graph
        .soleUser(x)
        .flatMap(user -> step(user, x, graph).map(step -> new Link(user, step)))
        .or(() -> gated(x, graph));
  }

  /** For an x that nothing reads but x·gate(x), as files spell SiLU and often hard-swish. */
  private static Optional<Link> gated(Node x, Graph graph) {
    List<Node> users = graph.users(x);
    if (users.size() != 2 || graph.isOutput(x)) {
      return Optional.empty();
    }
    Node gate = users.getFirst();
    Node product = users.getLast();
    boolean isGate =
        gate.op().equals(SIGMOID)
            || (gate.op() instanceof Op.Activation activation
                && activation.kind() == Op.Activation.Kind.HARD_SIGMOID);
    return isGate && product.op().equals(MUL) && graph.soleUser(gate).equals(Optional.of(product))
        ? Optional.of(new Link(product, new Finish.Gate(gate.op())))
        : Optional.empty();
  }

  private static Optional<Finish> step(Node node, Node x, Graph graph) {
    return switch (node.op()) {
      case Op.Clamp clamp -> Optional.of(clamp);
      case Op.Unary unary when unary.kind() == Op.Unary.Kind.HARD_SWISH -> Optional.of(unary);
      case Op.Activation leaky when leaky.kind() == Op.Activation.Kind.LEAKY_RELU ->
          Optional.of(leaky);
      case Op.Binary sum when sum.equals(ADD) && isResidual(otherOperand(node, x), x) ->
          Optional.of(new Finish.Residual());
      case Op.Quantize _ when feedsIntegerLayers(node, graph) ->
          QuantizedLayer.byteGrid(node)
              .map(grid -> new Finish.Quantize(grid.scale(), grid.zeroPoint()));
      default -> Optional.empty();
    };
  }

  private static boolean isResidual(Value addend, Node x) {
    boolean isConstant =
        addend instanceof Constant || (addend instanceof Node node && node.isConstantFrom(0));
    return !isConstant && Shapes.same(x.type(), addend.type());
  }

  private static boolean feedsIntegerLayers(Node quantize, Graph graph) {
    return !graph.isOutput(quantize)
        && graph.users(quantize).stream()
            .allMatch(user -> user.op() instanceof Op.IntegerAdderConv);
  }

  private static Value otherOperand(Node binary, Value operand) {
    return binary.operand(binary.operand(0).equals(operand) ? 1 : 0);
  }
}
