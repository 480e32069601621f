package org.adderc.convert.fit;

import org.adderc.core.Tensor;

/** What came of fitting a layer. */
public sealed interface Fit {
  /**
   * New parameters for the layer.
   *
   * @param weights in the shape of the convolution's
   * @param scale one value per filter; all ones for a linear fit
   * @param bias one value per filter
   * @param explained the share of the targets' variance that they explain on the sampled patches
   */
  record Found(Tensor weights, Tensor scale, Tensor bias, double explained) implements Fit {}

  /** The samples say nothing about the layer, for a reason that reads as a clause. */
  record Impossible(String reason) implements Fit {}
}
