package org.adderc.passes.convert;

import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;

/** Puts an adder layer in a convolution's place. */
public final class AdderRewrite {
  private AdderRewrite() {}

  /**
   * An adder layer with a convolution's name, input, window and groups.
   *
   * @param weights in the shape of the convolution's, with a row for each term of each filter
   */
  public static Node rewrite(Node conv, Tensor weights, float[] scale, float[] bias) {
    if (!(conv.op() instanceof Op.Conv(Window window, int group))) {
      throw new IllegalArgumentException(conv.name() + " is not a convolution");
    }
    return conv.with(
        new Op.AdderConv(window, group, weights.dimension(0) / scale.length),
        conv.operand(0),
        new Constant(conv.name() + ".weight", weights),
        Constant.floats(conv.name() + ".scale", scale),
        Constant.floats(conv.name() + ".bias", bias));
  }
}
