package org.adderc.engine;

import java.util.List;
import java.util.SplittableRandom;
import org.adderc.core.Tensor;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.Limits;
import org.adderc.ir.type.TensorType;

/** Inputs to warm up or time a model with. */
public final class RandomInputs {
  private RandomInputs() {}

  /** Gaussian noise in floating-point tensors. Others are zero, which is always a valid index. */
  public static Tensor[] of(List<TensorType> types, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Tensor[] tensors = new Tensor[types.size()];
    for (int i = 0; i < tensors.length; i++) {
      TensorType type = types.get(i);
      tensors[i] = Limits.allocate("the input", type);
      if (type.element().isFloatingPoint()) {
        for (int index = 0; index < tensors[i].size(); index++) {
          Elements.setDouble(tensors[i], index, random.nextGaussian());
        }
      }
    }
    return tensors;
  }
}
