package org.adderc.cli;

import java.util.List;
import java.util.SplittableRandom;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Limits;
import org.adderc.ir.type.TensorType;
import org.adderc.passes.quantize.DequantizeLayers;

/** A model with a float convolution of the same shape and name in place of each adder layer. */
final class ConvolutionTwin {
  private ConvolutionTwin() {}

  /** It is only for timing: its weights are random. */
  static Graph of(Graph simplified) {
    return DequantizeLayers.apply(simplified).rewrite((_, node) -> asConvolution(node));
  }

  private static Node asConvolution(Node node) {
    if (!(node.op() instanceof Op.AdderConv(var window, int group, int terms))) {
      return node;
    }
    int[] shape = node.operand(1).type().shape();
    shape[0] /= terms;
    Constant weights = weights(shape);
    return node.with(
        new Op.Conv(window, group), List.of(node.operand(0), weights, node.operand(3)));
  }

  /** Scaled so that values neither overflow nor become subnormal, which would be slow. */
  static Constant weights(int... shape) {
    Tensor tensor = Limits.allocate("the weights", TensorType.float32(shape));
    float bound = (float) Math.sqrt(3.0 * shape[0] / tensor.size());
    SplittableRandom random = new SplittableRandom(0);
    for (int index = 0; index < tensor.size(); index++) {
      tensor.floats()[index] = random.nextFloat(-bound, bound);
    }
    return new Constant("weights", tensor);
  }
}
