package org.adderc.ir.graph;

import java.util.List;
import org.adderc.core.Tensor;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Elements;

/** Spells an adder layer of several terms as one-term layers and their sum, as a file has it. */
public final class Terms {
  private static final Op ADD = new Op.Binary(Op.Binary.Kind.ADD);

  private Terms() {}

  /**
   * Splits every such layer of a graph that is not fused. The first term keeps the layer's name and
   * bias. Scale and weights must be constants; the weights may be behind a Dequantize.
   */
  public static Graph split(Graph graph) {
    return graph.rewrite(
        (_, node) ->
            node.op() instanceof Op.AdderConv adder && adder.terms() > 1
                ? sumOfTerms(node, adder)
                : node);
  }

  /** The scale of one term, given that of its layer. */
  public static float[] scale(float[] layerScale, int term) {
    float[] scale = layerScale.clone();
    for (int filter = 0; filter < scale.length; filter++) {
      scale[filter] *= Op.AdderConv.ratio(term);
    }
    return scale;
  }

  private static Node sumOfTerms(Node layer, Op.AdderConv adder) {
    Op single = new Op.AdderConv(adder.window(), adder.group());
    Value x = layer.operand(0);
    Value weights = layer.operand(1);
    float[] scale = layer.constant(2).floats();
    Constant noBias = Constant.floats(layer.name() + ".no_bias", new float[scale.length]);
    Node sum =
        layer.with(single, x, rows(weights, 0, adder.terms()), layer.operand(2), layer.operand(3));
    for (int term = 1; term < adder.terms(); term++) {
      String name = layer.name() + suffix(term);
      Constant termScale = Constant.floats(name + ".scale", scale(scale, term));
      Node next = Node.of(name, single, x, rows(weights, term, adder.terms()), termScale, noBias);
      sum = Node.of(layer.name() + "/sum" + term, ADD, sum, next);
    }
    return sum;
  }

  private static Value rows(Value weights, int term, int terms) {
    String name = weights.name() + suffix(term);
    return switch (weights) {
      case Constant constant -> new Constant(name, rows(constant.tensor(), term, terms));
      case Node node when node.op() instanceof Op.Dequantize -> {
        Value codes = rows(node.operand(0), term, terms);
        yield Node.of(name, node.op(), List.of(codes, node.operand(1), node.operand(2)));
      }
      case Value other -> throw new IllegalArgumentException(other.name() + " is not constant");
    };
  }

  private static Tensor rows(Tensor weights, int term, int terms) {
    int[] shape = weights.shape();
    shape[0] /= terms;
    Tensor rows = Tensor.zeros(weights.type(), shape);
    for (int filter = 0; filter < shape[0]; filter++) {
      int patch = rows.size() / shape[0];
      Elements.copy(weights, (filter * terms + term) * patch, rows, filter * patch, patch);
    }
    return rows;
  }

  private static String suffix(int term) {
    return term == 0 ? "" : "/term" + term;
  }
}
