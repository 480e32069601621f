package org.adderc.convert.fit;

import java.util.List;
import org.adderc.core.Tensor;

/**
 * What a layer is given and what it should give: lists of one length, each of one shape.
 *
 * @param inputs the layer's inputs
 * @param targets summands of the wanted outputs, each in the shape of the layer's result
 */
public record LayerSamples(List<Tensor> inputs, List<Term> targets) {
  public LayerSamples {
    inputs = List.copyOf(inputs);
    targets = List.copyOf(targets);
  }

  /** A multiple of some tensors. Only their sampled positions are ever added up. */
  public record Term(float factor, List<Tensor> tensors) {
    public Term {
      tensors = List.copyOf(tensors);
    }
  }
}
