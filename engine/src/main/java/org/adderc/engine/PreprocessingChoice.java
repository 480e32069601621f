package org.adderc.engine;

import java.util.List;
import java.util.Optional;
import org.adderc.data.Preprocessing;
import org.adderc.data.Resize;
import org.adderc.ir.graph.Graph;

/**
 * The parts of the preprocessing that a caller chose. The model's stored ones fill in the rest.
 *
 * @param mean empty if not chosen
 * @param std empty if not chosen
 */
public record PreprocessingChoice(
    List<Float> mean,
    List<Float> std,
    Optional<Resize> resize,
    Optional<Boolean> bgr,
    Optional<Boolean> byteRange) {
  public static final PreprocessingChoice NONE =
      new PreprocessingChoice(
          List.of(), List.of(), Optional.empty(), Optional.empty(), Optional.empty());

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
        resize.orElse(base.resize()),
        bgr.orElse(base.bgr()),
        byteRange.orElse(base.byteRange()),
        base.imageSize());
  }
}
