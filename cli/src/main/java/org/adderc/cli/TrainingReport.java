package org.adderc.cli;

import com.google.gson.JsonObject;
import java.io.PrintWriter;
import org.adderc.Training;
import org.adderc.console.output.Figures;
import org.adderc.console.output.Json;
import org.adderc.console.output.Report;
import org.adderc.ir.io.Names;

/** What training came to, and the conversion if there was one. */
record TrainingReport(Training training) implements Report {
  @Override
  public void print(PrintWriter out) {
    training
        .conversion()
        .ifPresent(conversion -> new ConversionReport(conversion).printOutcome(out));
    out.printf(
        "Trained for %s on %s.%n",
        Figures.count(training.epochs(), "epoch"), Figures.count(training.samples(), "sample"));
    training.accuracyAfter().ifPresent(after -> printAccuracy(out, after));
    out.println("Wrote " + Names.printable(training.output().toString()));
  }

  private void printAccuracy(PrintWriter out, double after) {
    out.printf(
        "Accuracy on %s: %s",
        Figures.count(training.evaluatedSamples(), "sample"), Figures.percent(after, 2));
    training
        .accuracyBefore()
        .ifPresent(before -> out.print(", from " + Figures.percent(before, 2)));
    out.println(".");
  }

  @Override
  public JsonObject toJson() {
    JsonObject json =
        training
            .conversion()
            .map(ConversionReport::new)
            .map(Report::toJson)
            .orElseGet(JsonObject::new);
    json.addProperty("output", training.output().toString());
    json.addProperty("epochs", training.epochs());
    json.addProperty("training_samples", training.samples());
    training.accuracyBefore().ifPresent(top1 -> json.addProperty("top1_before", top1));
    if (training.accuracyAfter().isPresent()) {
      json.addProperty("top1_after", training.accuracyAfter().getAsDouble());
      json.addProperty("evaluated_samples", training.evaluatedSamples());
    }
    json.add("warnings", Json.messages(training.warnings()));
    return json;
  }
}
