package org.adderc.convert;

import java.util.Optional;
import java.util.OptionalDouble;
import org.adderc.ir.graph.Node;
import org.adderc.passes.convert.LayerSelection.Choice;

/**
 * What became of one layer.
 *
 * @param layer as it was in the CNN
 * @param keptBecause empty for a layer that became an adder layer
 * @param terms 0 for a layer that was kept
 * @param explained the share of its targets' variance that it explains, if it got new weights
 */
public record LayerOutcome(
    Node layer, Optional<String> keptBecause, int terms, OptionalDouble explained) {
  /** A layer that has no new weights yet, and will have so many terms if it was chosen. */
  public static LayerOutcome unfitted(Choice choice, int terms) {
    return choice
        .reason()
        .map(reason -> kept(choice.layer(), reason.description(), OptionalDouble.empty()))
        .orElse(new LayerOutcome(choice.layer(), Optional.empty(), terms, OptionalDouble.empty()));
  }

  static LayerOutcome kept(Node layer, String reason, OptionalDouble explained) {
    return new LayerOutcome(layer, Optional.of(reason), 0, explained);
  }

  public boolean converted() {
    return keptBecause.isEmpty();
  }
}
