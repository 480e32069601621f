package org.adderc.convert;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.adderc.core.AddercException;
import org.adderc.core.UnsupportedModelException;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.op.Op;
import org.adderc.passes.convert.LayerSelection;
import org.adderc.passes.convert.LayerSelection.Choice;
import org.adderc.passes.quantize.QuantizeLayers;
import org.adderc.passes.quantize.QuantizedLayer;

/** Chooses the layers to work on, and refuses a job that would have none. */
public final class Candidates {
  private Candidates() {}

  public static List<Choice> select(Graph cnn, ConversionRequest request) {
    return checked(cnn, request, () -> LayerSelection.of(cnn, request.keep(), request.allLayers()));
  }

  /** The same for a run that began before layers had terms, by the rules of that time. */
  public static List<Choice> selectAsFirstReleased(Graph cnn, ConversionRequest request) {
    return checked(
        cnn,
        request,
        () -> LayerSelection.ofFirstRelease(cnn, request.keep(), request.allLayers()));
  }

  private static List<Choice> checked(
      Graph cnn, ConversionRequest request, Supplier<List<Choice>> selection) {
    List<Choice> choices;
    try {
      choices = selection.get();
    } catch (IllegalArgumentException e) {
      throw new AddercException(request.source() + ": " + e.getMessage(), e);
    }
    if (choices.stream().noneMatch(Choice::converts)) {
      throw new UnsupportedModelException(
          request.source() + " " + whyNothingConverts(cnn, choices, request));
    }
    return choices;
  }

  /** Refuses a graph that has nothing to quantize, and says why. */
  public static void requireFloatAdderLayers(Graph graph, Path source) {
    if (!QuantizeLayers.candidates(graph).isEmpty()) {
      return;
    }
    List<QuantizedLayer> quantized = QuantizedLayer.allOf(graph);
    String problem =
        quantized.isEmpty()
            ? "has no adder layer to quantize; Adderc.convert with ConvertOptions.bits converts a CNN and quantizes it"
            : "is already quantized to %d bits; start from the float model"
                .formatted(quantized.getFirst().grid().bits());
    throw new UnsupportedModelException(source + " " + problem);
  }

  /** Throws if the fit had to give up on every layer that was chosen. */
  static void requireSomeFitted(
      List<Choice> choices, List<LayerOutcome> outcomes, ConversionRequest request) {
    if (outcomes.stream().anyMatch(LayerOutcome::converted)) {
      return;
    }
    Choice first = choices.stream().filter(Choice::converts).findFirst().orElseThrow();
    String reason = outcomes.get(choices.indexOf(first)).keptBecause().orElseThrow();
    throw new AddercException(
        ("no layer of %s could be fitted. For '%s', %s. Give more varied samples with ConvertOptions.data, and"
                + " check ImageOptions.mean and ImageOptions.std")
            .formatted(request.source(), first.layer().name(), reason));
  }

  private static String whyNothingConverts(
      Graph cnn, List<Choice> choices, ConversionRequest request) {
    if (cnn.nodes().stream().anyMatch(node -> node.op() instanceof Op.AdderConv)) {
      return "is already an AdderNet; it can be run, trained or quantized as it is";
    }
    if (choices.isEmpty()) {
      return "has nothing to convert: it has no convolution and no fully connected layer";
    }
    String reasons =
        choices.stream()
            .map(choice -> choice.reason().orElseThrow().description())
            .distinct()
            .collect(Collectors.joining("; "));
    boolean allLayersHelps =
        LayerSelection.of(cnn, request.keep(), true).stream().anyMatch(Choice::converts);
    return "has nothing to convert: every layer is kept (%s)%s"
        .formatted(
            reasons, allLayersHelps ? ". Use ConvertOptions.allLayers to convert them anyway" : "");
  }
}
