package org.adderc.train.layer;

import java.util.Optional;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Node;
import org.adderc.passes.quantize.Grid;
import org.adderc.passes.quantize.QuantizedLayer;

/**
 * A layer's weights as its node has them.
 *
 * @param grid the values that they must keep to, if the layer is quantized
 */
@SuppressWarnings("ArrayRecordComponent") // Read once, and never compared.
public record Weights(float[] values, Optional<Grid> grid) {
  /** The weights of a layer, unless they are computed. */
  public static Optional<Weights> of(Node layer) {
    if (layer.operand(1) instanceof Constant constant) {
      return Optional.of(new Weights(constant.tensor().floats(), Optional.empty()));
    }
    return QuantizedLayer.of(layer)
        .map(found -> new Weights(found.inFloat().constant(1).floats(), Optional.of(found.grid())));
  }
}
