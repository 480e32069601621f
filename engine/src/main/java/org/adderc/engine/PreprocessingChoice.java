package org.adderc.engine;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.adderc.data.Preprocessing;
import org.adderc.ir.graph.Graph;

/**
 * The parts of the preprocessing that a caller chose. The model's stored ones fill in the rest.
 *
 * @param mean empty if not chosen
 * @param std empty if not chosen
 * @param centerCrop the length to which the shorter side is resized first; 0 to just cover the
 *     input
 */
public record PreprocessingChoice(
    List<Float> mean,
    List<Float> std,
    OptionalInt centerCrop,
    Optional<Boolean> bgr,
    Optional<Boolean> byteRange) {

  public Preprocessing resolve(Graph graph) {
    return over(ModelProperties.preprocessing(graph));
  }

  /**
   * Applies the choices.
   *
   * @throws IllegalArgumentException if one can never be right
   */
  public Preprocessing over(Preprocessing base) {
    return new Preprocessing(
        mean.isEmpty() ? base.mean() : mean,
        std.isEmpty() ? base.std() : std,
        centerCrop.isPresent() ? Preprocessing.Resize.CENTER_CROP : base.resize(),
        centerCrop.orElse(base.shortSide()),
        bgr.orElse(base.bgr()),
        byteRange.orElse(base.byteRange()));
  }
}
