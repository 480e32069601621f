package org.adderc.passes.fuse;

import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;

/** Makes one clamp of several in a row. */
public final class MergeClamps {
  private MergeClamps() {}

  public static Graph apply(Graph graph) {
    return graph.rewrite(
        (original, node) -> {
          if (node.op() instanceof Op.Clamp second
              && graph.soleUser(original.operand(0)).isPresent()
              && node.operand(0) instanceof Node inner
              && inner.op() instanceof Op.Clamp first) {
            return node.with(compose(first, second), inner.operand(0));
          }
          return node;
        });
  }

  private static Op.Clamp compose(Op.Clamp first, Op.Clamp second) {
    float least = clamp(Float.NEGATIVE_INFINITY, first);
    return new Op.Clamp(clamp(least, second), clamp(first.max(), second));
  }

  /** Where the limits cross, the upper one wins, as in ONNX; {@code Math.clamp} would throw. */
  private static float clamp(float value, Op.Clamp limits) {
    return Math.min(Math.max(value, limits.min()), limits.max());
  }
}
