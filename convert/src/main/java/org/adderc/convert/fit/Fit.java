package org.adderc.convert.fit;

import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Node;
import org.adderc.passes.convert.AdderRewrite;

/** What came of fitting a layer. */
public sealed interface Fit {
  /**
   * New parameters for the layer.
   *
   * @param weights in the shape of the convolution's, with a row for each term of each filter
   * @param scale one value per filter; all ones for a linear fit
   * @param bias one value per filter
   * @param explained the share of the targets' variance that they explain on the sampled patches
   */
  record Found(Tensor weights, Tensor scale, Tensor bias, double explained) implements Fit {
    /** An adder layer with these parameters, in the place of a convolution. */
    public Node asAdder(Node conv) {
      return AdderRewrite.rewrite(conv, weights, scale.floats(), bias.floats());
    }

    /** A convolution with these parameters. */
    public Node asConvolution(Node conv) {
      return conv.with(
          conv.op(),
          conv.operand(0),
          new Constant(conv.operand(1).name(), weights),
          new Constant(conv.operand(2).name(), bias));
    }
  }

  /** The samples say nothing about the layer, for a reason that reads as a clause. */
  record Impossible(String reason) implements Fit {}
}
