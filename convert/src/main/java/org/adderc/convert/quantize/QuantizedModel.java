package org.adderc.convert.quantize;

import java.util.List;
import org.adderc.ir.graph.Graph;
import org.adderc.passes.quantize.Grid;

/**
 * A model whose adder layers are in QDQ form.
 *
 * @param samples how many it was calibrated on
 */
public record QuantizedModel(Graph graph, List<Layer> layers, int samples) {
  public QuantizedModel {
    layers = List.copyOf(layers);
  }

  /**
   * One layer's outcome.
   *
   * @param relativeError of its output, as a share of the float model's deviation there
   */
  public record Layer(String name, Grid grid, double relativeError) {}
}
