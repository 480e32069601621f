package org.adderc.passes.simplify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Terms;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Elements;
import org.adderc.passes.edit.Constants;
import org.adderc.passes.edit.Layers;
import org.adderc.passes.edit.Twins;

/** Undoes {@link Terms#split}: a sum of adder layers that are the terms of one becomes that one. */
public final class JoinTerms implements Graph.Rule {
  private static final Op ADD = new Op.Binary(Op.Binary.Kind.ADD);

  /** The terms of each sum that no further term extends. */
  private final Map<Value, List<Node>> sums = new HashMap<>();

  private JoinTerms(Graph graph) {
    for (Node node : graph.nodes()) {
      if (node.op().equals(ADD)
          && node.operands().stream().allMatch(value -> graph.soleUser(value).isPresent())
          && node.operand(0) instanceof Node left
          && node.operand(1) instanceof Node right) {
        List<Node> terms = new ArrayList<>(sums.getOrDefault(left, List.of(left)));
        if (isTerm(right, terms.getFirst(), terms.size())) {
          terms.add(right);
          sums.remove(left);
          sums.put(node, terms);
        }
      }
    }
  }

  public static Graph apply(Graph graph) {
    return graph.rewrite(new JoinTerms(graph));
  }

  @Override
  public Value apply(Node original, Node node) {
    List<Node> terms = sums.get(original);
    if (terms == null) {
      return node;
    }
    Node first = node;
    for (int term = 1; term < terms.size(); term++) {
      first = (Node) first.operand(0);
    }
    Op.Layer single = (Op.Layer) first.op();
    Value weights = interleaved(terms.stream().map(term -> term.operand(1)).toList());
    return first.with(
        new Op.AdderConv(single.window(), single.group(), terms.size()),
        Layers.replaceFirst(first, first.operand(0), weights));
  }

  private static boolean isTerm(Node node, Node first, int term) {
    return term < Op.AdderConv.MOST_TERMS
        && first.op() instanceof Op.AdderConv adder
        && adder.terms() == 1
        && adder.equals(node.op())
        && first.isConstantFrom(2)
        && node.isConstantFrom(2)
        && Constants.isAll(node.operand(3), 0)
        && Arrays.equals(node.constant(2).floats(), Terms.scale(first.constant(2).floats(), term))
        && areStoredAlike(first.operand(1), node.operand(1))
        // A file widens or pads the input anew for each term.
        && Twins.areEqual(first.operand(0), node.operand(0));
  }

  /** Whether both weights are constants of one type, or such codes on one grid. */
  private static boolean areStoredAlike(Value a, Value b) {
    if (a instanceof Node left && b instanceof Node right) {
      return left.op() instanceof Op.Dequantize
          && right.op() instanceof Op.Dequantize
          && left.isConstantFrom(0)
          && left.constant(1).size() == 1
          && areStoredAlike(left.operand(0), right.operand(0))
          && Twins.areEqual(left.operand(1), right.operand(1))
          && Twins.areEqual(left.operand(2), right.operand(2));
    }
    return a instanceof Constant && b instanceof Constant && a.type().equals(b.type());
  }

  private static Value interleaved(List<Value> weights) {
    if (weights.getFirst() instanceof Node dequantize) {
      Value codes = interleaved(weights.stream().map(node -> ((Node) node).operand(0)).toList());
      return dequantize.withOperands(Layers.replaceFirst(dequantize, codes));
    }
    Constant first = (Constant) weights.getFirst();
    int[] shape = first.tensor().shape();
    shape[0] *= weights.size();
    Tensor rows = Tensor.zeros(first.tensor().type(), shape);
    for (int row = 0; row < shape[0]; row++) {
      int patch = rows.size() / shape[0];
      Tensor term = ((Constant) weights.get(row % weights.size())).tensor();
      Elements.copy(term, row / weights.size() * patch, rows, row * patch, patch);
    }
    return new Constant(first.name(), rows);
  }
}
