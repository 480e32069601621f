package org.adderc.convert.fit;

import java.util.List;
import org.adderc.core.Tensor;

/**
 * What a layer is given and what it should give: lists of one length, each of one shape. A list may
 * read its tensors from a file, so it is never copied, and each tensor is asked for once.
 *
 * @param inputs the layer's inputs
 * @param targets what adds up to the wanted outputs, each in the shape of the layer's result
 */
public record LayerSamples(List<Tensor> inputs, List<Summand> targets) {
  /** A multiple of some tensors. Only their sampled positions are ever added up. */
  public record Summand(float factor, List<Tensor> tensors) {}
}
