package org.adderc.ir.graph;

import java.util.List;
import org.adderc.core.Tensor;
import org.adderc.ir.op.Op;

/** Spells an adder layer of several terms as one-term layers and their sum, as a file has it. */
public final class Terms {
  private static final Op ADD = new Op.Binary(Op.Binary.Kind.ADD);

  private final Picker picker;

  private Terms(Picker picker) {
    this.picker = picker;
  }

  /** Gives the value that stands for one term's rows, which a writer need not copy. */
  @FunctionalInterface
  public interface Picker {
    Value rows(String name, Tensor weights, int term, int terms);
  }

  /**
   * Splits every such layer of a graph that is not fused. The first term keeps the layer's name and
   * bias. Scale and weights must be constants; the weights may be behind a Dequantize.
   */
  public static Graph split(Graph graph, Picker picker) {
    Terms terms = new Terms(picker);
    return graph.rewrite(
        (_, node) ->
            node.op() instanceof Op.AdderConv adder && adder.terms() > 1
                ? terms.sumOfTerms(node, adder)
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

  private Node sumOfTerms(Node layer, Op.AdderConv adder) {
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

  private Value rows(Value weights, int term, int terms) {
    String name = weights.name() + suffix(term);
    return switch (weights) {
      case Constant constant -> picker.rows(name, constant.tensor(), term, terms);
      case Node node when node.op() instanceof Op.Dequantize -> {
        Value codes = rows(node.operand(0), term, terms);
        yield Node.of(name, node.op(), List.of(codes, node.operand(1), node.operand(2)));
      }
      case Value other -> throw new IllegalArgumentException(other.name() + " is not constant");
    };
  }

  private static String suffix(int term) {
    return term == 0 ? "" : "/term" + term;
  }
}
