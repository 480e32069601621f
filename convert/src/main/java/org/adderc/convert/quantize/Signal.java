package org.adderc.convert.quantize;

import java.util.List;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;

/** What a value of the graph holds over the calibration batches. */
public sealed interface Signal {
  /** The value for the first batch. */
  Tensor first();

  /** The same for every batch: a weight, or something computed from shapes. */
  record Fixed(Constant constant) implements Signal {
    @Override
    public Tensor first() {
      return constant.tensor();
    }
  }

  /** A tensor for each batch. */
  record Varying(List<Tensor> batches) implements Signal {
    @Override
    public Tensor first() {
      return batches.getFirst();
    }
  }
}
