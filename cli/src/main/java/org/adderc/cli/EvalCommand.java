package org.adderc.cli;

import com.google.gson.JsonObject;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.adderc.Adderc;
import org.adderc.Evaluation;
import org.adderc.Model;
import org.adderc.console.Subcommand;
import org.adderc.console.flags.Converters;
import org.adderc.console.flags.LoadFlags;
import org.adderc.console.output.Figures;
import org.adderc.console.output.Report;
import org.adderc.console.output.Status;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Measure a classifier's top-1 and top-5 accuracy.")
final class EvalCommand extends Subcommand {
  @Parameters(paramLabel = "MODEL", description = "An ONNX file, converted or not.")
  private Path model;

  @Option(
      names = "--data",
      required = true,
      paramLabel = "DATA",
      description = "Labelled data. Where it has splits, the test split is used.")
  private Path data;

  @Option(
      names = "--limit",
      paramLabel = "N",
      converter = Converters.Count.class,
      description = "Use only the first N samples.")
  private int limit = Integer.MAX_VALUE;

  @Mixin private LoadFlags load = new LoadFlags();

  @Override
  protected Report execute(Status status) {
    try (Model loaded = Adderc.load(model, load.toOptions(status))) {
      return new Accuracy(loaded.evaluate(data, limit));
    }
  }

  private record Accuracy(Evaluation evaluation) implements Report {
    @Override
    public void print(PrintWriter out) {
      out.printf(
          "Top-1 accuracy: %s (%s of %s)%n",
          Figures.percent(evaluation.top1(), 2),
          Figures.count(evaluation.correct()),
          Figures.count(evaluation.samples()));
      if (evaluation.classes() > 5) {
        out.println("Top-5 accuracy: " + Figures.percent(evaluation.top5(), 2));
      }
    }

    @Override
    public JsonObject toJson() {
      JsonObject json = new JsonObject();
      json.addProperty("top1", evaluation.top1());
      json.addProperty("top5", evaluation.top5());
      json.addProperty("samples", evaluation.samples());
      json.addProperty("correct", evaluation.correct());
      return json;
    }
  }
}
