package org.adderc.convert;

import java.util.List;
import org.adderc.ir.graph.Graph;

/**
 * An AdderNet that has not been measured yet.
 *
 * @param graph with the CNN's dynamic dimensions and layer names
 * @param layers an outcome for each of the CNN's layers
 * @param samples how many the fit was calibrated on
 */
public record FittedModel(Graph graph, List<LayerOutcome> layers, int samples) {
  public FittedModel {
    layers = List.copyOf(layers);
  }
}
