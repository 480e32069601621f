package org.adderc.ir.graph;

import java.util.ArrayList;
import java.util.List;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.op.Finish;
import org.adderc.ir.op.Op;

/**
 * Spells the later steps of a fused layer as nodes, for a back end that has no epilogue for them.
 */
public final class Unfuse {
  private Unfuse() {}

  /** Leaves each layer at most a residual and then a clamp. */
  public static Graph toPlain(Graph graph) {
    return graph.rewrite(
        (_, node) ->
            node.op() instanceof Op.Fused fused
                ? keeping(node, Finish.countPlain(fused.steps()))
                : node);
  }

  /** The result of a fused node, of whose steps only the first few stay in the layer. */
  public static Node keeping(Node node, int count) {
    Op.Fused fused = (Op.Fused) node.op();
    if (count == fused.steps().size()) {
      return node;
    }
    Op.Fused kept = new Op.Fused(fused.layer(), fused.steps().subList(0, count));
    List<Value> operands = new ArrayList<>(node.operands());
    if (fused.hasResidual() && !kept.hasResidual()) {
      operands.removeLast();
    }
    Node result = node.with(count == 0 ? fused.layer() : kept, operands);
    for (Finish step : fused.steps().subList(count, fused.steps().size())) {
      result = spelled(step, result, node);
    }
    return result;
  }

  private static Node spelled(Finish step, Node x, Node layer) {
    String name = x.name();
    return switch (step) {
      case Op.Clamp clamp -> Node.of(name + "/clip", clamp, x);
      case Op.Activation activation -> Node.of(name + "/activation", activation, x);
      case Op.Unary unary -> Node.of(name + "/activation", unary, x);
      case Finish.Residual _ ->
          Node.of(name + "/add", new Op.Binary(Op.Binary.Kind.ADD), x, layer.operands().getLast());
      case Finish.Gate(Op gate) -> {
        Node factor = Node.of(name + "/gate", gate, x);
        yield Node.of(name + "/activation", new Op.Binary(Op.Binary.Kind.MUL), x, factor);
      }
      case Finish.Quantize(float scale, int zeroPoint) -> {
        Constant spacing = Constant.scalar(name + ".step", scale);
        Constant zero = new Constant(name + ".zero_point", Tensor.zeros(ElementType.UINT8));
        zero.tensor().bytes()[0] = (byte) zeroPoint;
        yield Node.of(name + "/quantize", new Op.Quantize(0), x, spacing, zero);
      }
    };
  }
}
