package org.adderc.convert.quantize;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.adderc.convert.Calibration;
import org.adderc.convert.ConversionRequest;
import org.adderc.convert.Judge;
import org.adderc.convert.Workload;
import org.adderc.core.UnsupportedModelException;
import org.adderc.engine.Evaluator;
import org.adderc.engine.Monitor;
import org.adderc.engine.Score;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;
import org.adderc.passes.Pipeline;
import org.adderc.passes.quantize.Grid;
import org.adderc.passes.quantize.QuantizeLayers;
import org.adderc.passes.quantize.QuantizedLayer;

/** The way from a float AdderNet to a quantized one that is ready to be written. */
public final class Quantizer {
  /** A loss of accuracy above this is worth a warning. */
  private static final double LARGE_DROP = 0.02;

  private Quantizer() {}

  /**
   * Quantizes every adder layer, and measures the model before and after.
   *
   * @param backend measures both models, and stays the caller's. Calibration runs on the CPU.
   */
  public static QuantizationResult run(
      Graph imported, ConversionRequest request, Backend backend, Monitor monitor) {
    Graph graph = Pipeline.simplify(imported);
    requireFloatAdderLayers(graph, request.source());
    Calibration calibration = Calibration.open(graph, request, monitor);
    Judge judge = new Judge(graph, calibration, new Workload(graph, calibration), backend, monitor);
    Optional<Score> before = judge.scoreOriginal("scoring the float model");
    before.ifPresent(score -> Evaluator.warnIfNearChance(score, monitor));

    QuantizedModel model = GraphCalibration.run(graph, calibration, request, monitor);

    Optional<Score> after = judge.score(model.graph(), "scoring the quantized model");
    if (before.isPresent() && after.isPresent()) {
      warnOfLargeDrop(
          before.get().top1() - after.get().top1(), request.bits().orElseThrow(), monitor);
    }
    Graph stamped = calibration.stamp(model.graph());
    return new QuantizationResult(
        new QuantizedModel(stamped, model.layers(), model.samples()),
        calibration.source().isEmpty(),
        before,
        after,
        judge.compare(stamped));
  }

  /** Refuses a graph that has nothing to quantize, and says why. */
  public static void requireFloatAdderLayers(Graph graph, Path source) {
    if (!QuantizeLayers.candidates(graph).isEmpty()) {
      return;
    }
    List<QuantizedLayer> quantized = QuantizedLayer.allOf(graph);
    String problem =
        quantized.isEmpty()
            ? "has no adder layer to quantize; `adderc convert --bits N` converts a CNN and quantizes it"
            : "is already quantized to %d bits; start from the float model"
                .formatted(quantized.getFirst().grid().bits());
    throw new UnsupportedModelException(source + " " + problem);
  }

  private static void warnOfLargeDrop(double drop, int bits, Monitor monitor) {
    if (drop > LARGE_DROP) {
      monitor.warn(
          String.format(
              Locale.ROOT,
              "%d bits cost %.1f points of accuracy; %s",
              bits,
              100 * drop,
              (bits < Grid.MOST_BITS ? "use more bits, or " : "")
                  + "fine-tune the quantized model with `adderc train`"));
    }
  }
}
