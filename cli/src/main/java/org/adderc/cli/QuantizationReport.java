package org.adderc.cli;

import com.google.gson.JsonObject;
import java.io.PrintWriter;
import org.adderc.Conversion;
import org.adderc.Quantization;
import org.adderc.console.output.Figures;
import org.adderc.console.output.Json;
import org.adderc.console.output.Report;
import org.adderc.console.output.Table;
import org.adderc.ir.io.Names;

/** Each layer's range and error, and what the quantization cost. */
record QuantizationReport(Quantization quantization) implements Report {
  @Override
  public void print(PrintWriter out) {
    printLayers(out);
    out.println();
    out.printf(
        "Quantized %s to %d bits, on %s.%n",
        Figures.count(quantization.layers().size(), "layer"),
        quantization.bits(),
        Figures.count(
            quantization.samples(),
            quantization.syntheticCalibration() ? "synthetic sample" : "sample"));
    printQuality(out);
    out.println("Wrote " + Names.printable(quantization.output().toString()));
  }

  private void printLayers(PrintWriter out) {
    Table table = new Table().left("Layer").right("Input from").right("to").right("Output error");
    for (Quantization.Layer layer : quantization.layers()) {
      table.row(
          layer.name(),
          Figures.significant(layer.low()),
          Figures.significant(layer.high()),
          Figures.percent(layer.relativeError(), 1));
    }
    table.print(out);
  }

  private void printQuality(PrintWriter out) {
    if (hasAccuracy()) {
      out.printf(
          "Accuracy on %s: %s before, %s after.%n",
          Figures.count(quantization.evaluatedSamples(), "sample"),
          Figures.percent(quantization.accuracyBefore().orElseThrow(), 2),
          Figures.percent(quantization.accuracyAfter().orElseThrow(), 2));
      return;
    }
    for (Conversion.OutputMatch match : quantization.outputs()) {
      out.printf(
          "Output %s differs from the float model's by %s.%n",
          Names.quoted(match.name()), Figures.percent(match.relativeError(), 1));
    }
  }

  private boolean hasAccuracy() {
    return quantization.accuracyBefore().isPresent() && quantization.accuracyAfter().isPresent();
  }

  @Override
  public JsonObject toJson() {
    JsonObject json = new JsonObject();
    json.addProperty("output", quantization.output().toString());
    json.addProperty("bits", quantization.bits());
    json.addProperty("layers_quantized", quantization.layers().size());
    json.addProperty("samples", quantization.samples());
    json.addProperty("synthetic", quantization.syntheticCalibration());
    if (hasAccuracy()) {
      json.addProperty("top1_before", quantization.accuracyBefore().orElseThrow());
      json.addProperty("top1_after", quantization.accuracyAfter().orElseThrow());
      json.addProperty("evaluated_samples", quantization.evaluatedSamples());
    }
    json.add("layers", Json.array(quantization.layers(), QuantizationReport::layerJson));
    json.add("outputs", Json.array(quantization.outputs(), ConversionReport::matchJson));
    json.add("warnings", Json.messages(quantization.warnings()));
    return json;
  }

  private static JsonObject layerJson(Quantization.Layer layer) {
    JsonObject json = new JsonObject();
    json.addProperty("name", layer.name());
    json.add("low", Json.number(layer.low()));
    json.add("high", Json.number(layer.high()));
    json.add("relative_error", Json.number(layer.relativeError()));
    return json;
  }
}
