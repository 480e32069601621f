package org.adderc.runtime.course;

import java.util.List;
import org.adderc.convert.FittedModel;
import org.adderc.convert.LayerOutcome;
import org.adderc.convert.Verdict;
import org.adderc.convert.quantize.QuantizedModel;
import org.adderc.ir.graph.Graph;

/**
 * A model on its way through the stages, and what is known about it so far.
 *
 * @param layers what became of each layer of a CNN that is converted
 * @param grids the layers that a stage of their own quantized
 * @param samples how many the fit or the quantization was calibrated on
 */
public record Draft(
    Graph graph,
    List<LayerOutcome> layers,
    List<QuantizedModel.Layer> grids,
    int samples,
    Verdict verdict) {

  public Draft {
    layers = List.copyOf(layers);
    grids = List.copyOf(grids);
  }

  static Draft of(Brief brief) {
    int terms = brief.unfittedTerms();
    List<LayerOutcome> chosen =
        brief.choices().stream().map(choice -> LayerOutcome.unfitted(choice, terms)).toList();
    return new Draft(brief.original(), chosen, List.of(), 0, Verdict.NONE);
  }

  Draft with(FittedModel model) {
    return new Draft(model.graph(), model.layers(), grids, model.samples(), verdict);
  }

  Draft with(QuantizedModel model) {
    int calibrated = layers.isEmpty() ? model.samples() : samples;
    return new Draft(model.graph(), layers, model.layers(), calibrated, verdict);
  }

  Draft with(Graph changed) {
    return new Draft(changed, layers, grids, samples, verdict);
  }

  Draft with(Verdict measured) {
    return new Draft(graph, layers, grids, samples, measured);
  }
}
