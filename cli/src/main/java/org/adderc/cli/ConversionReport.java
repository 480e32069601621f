package org.adderc.cli;

import com.google.gson.JsonObject;
import java.io.PrintWriter;
import org.adderc.Conversion;
import org.adderc.console.output.Figures;
import org.adderc.console.output.FlagNames;
import org.adderc.console.output.Json;
import org.adderc.console.output.Report;
import org.adderc.console.output.Table;
import org.adderc.ir.io.Names;

/** What became of each layer, and what the conversion saved and cost. */
record ConversionReport(Conversion conversion) implements Report {
  @Override
  public void print(PrintWriter out) {
    printOutcome(out);
    out.println("Wrote " + Names.printable(conversion.output().toString()));
  }

  void printOutcome(PrintWriter out) {
    printLayers(out);
    out.println();
    printTotals(out);
    out.println();
    out.printf(
        "Converted %s and kept %d%s.%n",
        Figures.count(conversion.layersConverted(), "layer"),
        conversion.layersKept(),
        calibration());
    conversion
        .bits()
        .ifPresent(bits -> out.printf("Quantized the adder layers to %d bits.%n", bits));
    printOutputMatches(out);
  }

  /** Nothing is calibrated when training starts from the CNN's own weights, or from scratch. */
  private String calibration() {
    String noun = conversion.syntheticCalibration() ? "synthetic sample" : "sample";
    return conversion.samples() == 0 ? "" : ", on " + Figures.count(conversion.samples(), noun);
  }

  private void printLayers(PrintWriter out) {
    Table table =
        new Table()
            .left("Layer")
            .left("Weights")
            .right("Terms")
            .right("Fit R2")
            .right("Mul before")
            .right("Mul after")
            .right("Add before")
            .right("Add after")
            .left("Result");
    for (Conversion.Layer layer : conversion.layers()) {
      table.row(
          layer.name(),
          layer.shape(),
          layer.converted() ? Figures.count(layer.terms()) : "",
          layer.fit().isPresent() ? Figures.fixed(layer.fit().getAsDouble(), 3) : "",
          Figures.count(layer.before().multiplications()),
          Figures.count(layer.after().multiplications()),
          Figures.count(layer.before().additions()),
          Figures.count(layer.after().additions()),
          result(layer));
    }
    table.print(out);
  }

  private static String result(Conversion.Layer layer) {
    if (layer.converted()) {
      return "adder";
    }
    return (layer.refitted() ? "kept, refitted" : "kept")
        + layer.reason().map(reason -> ": " + FlagNames.translate(reason)).orElse("");
  }

  private void printTotals(PrintWriter out) {
    Conversion.Operations before = conversion.before();
    Conversion.Operations after = conversion.after();
    Table table = new Table().left("").right("Before").right("After");
    table.row(
        "Multiplications per sample",
        Figures.count(before.multiplications()),
        Figures.count(after.multiplications()));
    table.row(
        "Additions per sample",
        Figures.count(before.additions()),
        Figures.count(after.additions()));
    table.row("Terms in a layer, by work", "", Figures.fixed(conversion.terms(), 2));
    table.row(
        "Weights, MB",
        Figures.significant(conversion.weightBytesBefore() / 1e6),
        Figures.significant(conversion.weightBytesAfter() / 1e6));
    if (hasAccuracy()) {
      table.row(
          "Accuracy on " + Figures.count(conversion.evaluatedSamples(), "sample"),
          Figures.percent(conversion.accuracyBefore().orElseThrow(), 2),
          Figures.percent(conversion.accuracyAfter().orElseThrow(), 2));
    }
    table.print(out);
  }

  private void printOutputMatches(PrintWriter out) {
    if (hasAccuracy()) {
      return;
    }
    for (Conversion.OutputMatch match : conversion.outputs()) {
      out.printf(
          "Output %s differs from the CNN's by %s of its channels' spread, with a correlation of %s.%n",
          Names.quoted(match.name()),
          Figures.percent(match.relativeError(), 1),
          Figures.fixed(match.correlation(), 3));
    }
  }

  private boolean hasAccuracy() {
    return conversion.accuracyBefore().isPresent() && conversion.accuracyAfter().isPresent();
  }

  @Override
  public JsonObject toJson() {
    JsonObject json = new JsonObject();
    json.addProperty("output", conversion.output().toString());
    json.addProperty("layers_converted", conversion.layersConverted());
    json.addProperty("layers_kept", conversion.layersKept());
    json.addProperty("terms", conversion.terms());
    conversion.bits().ifPresent(bits -> json.addProperty("bits", bits));
    addOperations(json, conversion.before(), conversion.after());
    json.addProperty("weight_bytes_before", conversion.weightBytesBefore());
    json.addProperty("weight_bytes_after", conversion.weightBytesAfter());
    json.addProperty("samples", conversion.samples());
    json.addProperty("synthetic", conversion.syntheticCalibration());
    if (hasAccuracy()) {
      json.addProperty("top1_before", conversion.accuracyBefore().orElseThrow());
      json.addProperty("top1_after", conversion.accuracyAfter().orElseThrow());
      json.addProperty("evaluated_samples", conversion.evaluatedSamples());
    }
    json.add("layers", Json.array(conversion.layers(), ConversionReport::layerJson));
    json.add("outputs", Json.array(conversion.outputs(), ConversionReport::matchJson));
    json.add("warnings", Json.messages(conversion.warnings()));
    return json;
  }

  private static JsonObject layerJson(Conversion.Layer layer) {
    JsonObject json = new JsonObject();
    json.addProperty("name", layer.name());
    json.addProperty("weights", layer.shape());
    json.addProperty("converted", layer.converted());
    json.addProperty("terms", layer.terms());
    layer.reason().ifPresent(reason -> json.addProperty("reason", FlagNames.translate(reason)));
    json.addProperty("refitted", layer.refitted());
    layer.fit().ifPresent(fit -> json.add("fit", Json.number(fit)));
    addOperations(json, layer.before(), layer.after());
    return json;
  }

  static JsonObject matchJson(Conversion.OutputMatch match) {
    JsonObject json = new JsonObject();
    json.addProperty("name", match.name());
    json.add("relative_error", Json.number(match.relativeError()));
    json.add("correlation", Json.number(match.correlation()));
    return json;
  }

  private static void addOperations(
      JsonObject json, Conversion.Operations before, Conversion.Operations after) {
    json.addProperty("multiplications_before", before.multiplications());
    json.addProperty("multiplications_after", after.multiplications());
    json.addProperty("additions_before", before.additions());
    json.addProperty("additions_after", after.additions());
  }
}
