package org.adderc.convert;

import java.util.Optional;
import java.util.OptionalDouble;
import org.adderc.ir.graph.Node;
import org.adderc.passes.convert.KeepReason;
import org.adderc.passes.convert.LayerSelection.Choice;

/**
 * What became of one layer.
 *
 * @param layer as it was in the CNN
 * @param keptBecause empty for a layer that became an adder layer
 * @param explained the share of its targets' variance that it explains, if it got new weights
 */
public record LayerOutcome(Node layer, Optional<String> keptBecause, OptionalDouble explained) {
  /** A layer that has been chosen or kept, and has no new weights. */
  public static LayerOutcome unfitted(Choice choice) {
    return new LayerOutcome(
        choice.layer(), choice.reason().map(KeepReason::description), OptionalDouble.empty());
  }

  public boolean converted() {
    return keptBecause.isEmpty();
  }
}
