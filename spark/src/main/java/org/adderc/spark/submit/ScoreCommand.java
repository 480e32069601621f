package org.adderc.spark.submit;

import com.google.gson.JsonObject;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.adderc.LoadOptions;
import org.adderc.ProgressListener;
import org.adderc.console.flags.LoadFlags;
import org.adderc.console.output.Figures;
import org.adderc.console.output.Json;
import org.adderc.console.output.Report;
import org.adderc.engine.ModelClasses;
import org.adderc.ir.io.Names;
import org.adderc.spark.AdderModel;
import org.adderc.spark.rows.LabelColumn;
import org.adderc.spark.score.Scorer;
import org.adderc.spark.support.Internals;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Classify samples, and measure the accuracy where there are labels.")
final class ScoreCommand extends SparkCommand {
  @Parameters(paramLabel = "MODEL", description = "A classifier, as an ONNX file on the driver.")
  private Path model;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "Write the predictions to this new folder, as Parquet.")
  private @Nullable String output;

  @Mixin private DataFlags data = new DataFlags();
  @Mixin private LoadFlags load = new LoadFlags();

  @Override
  Report execute(StatusMonitor monitor) {
    LoadOptions options = load.toOptions(ProgressListener.NONE);
    Optional<SharedFiles> files =
        data.files()
            .map(path -> new SharedFiles(path, Scorer.read(model, options).input(), monitor));
    AdderModel classifier =
        AdderModel.fromOnnx(model, options)
            .setInputCol(data.inputColumn())
            .setHandleInvalid(data.keepsInvalid() ? "keep" : "error");
    Dataset<Row> samples =
        files
            .map(found -> found.evaluation(spark(), classesOf(classifier, options), monitor))
            .orElseGet(() -> data.table(spark()));
    Optional<LabelColumn> labels = LabelColumn.in(samples.schema(), data.labelColumn());
    if (labels.isEmpty() && output == null) {
      throw wrongUsage(
          "the data has no labels, so there is no accuracy; name a folder for the predictions with -o");
    }
    List<String> kernels = kernels(monitor);
    Dataset<Row> scored = classifier.transform(samples).drop(data.inputColumn());
    if (output != null) {
      scored.write().parquet(output);
      scored = spark().read().parquet(output);
    }
    return new Scores(
        Totals.of(scored, labels, classifier.numClasses(), monitor),
        Optional.ofNullable(output),
        kernels,
        monitor.warnings());
  }

  /** Given names have taken the place of the stored ones. */
  private ModelClasses classesOf(AdderModel classifier, LoadOptions options) {
    List<String> given = Internals.request(options, model).conversion().classNames();
    List<String> stored = given.isEmpty() ? classifier.classNames() : List.of();
    return new ModelClasses(classifier.numClasses(), stored, given);
  }

  private record Scores(
      Totals totals, Optional<String> output, List<String> kernels, List<String> warnings)
      implements Report {
    @Override
    public void print(PrintWriter out) {
      out.printf(
          "Scored %s, on %s.%n",
          Figures.count(totals.samples(), "sample"), String.join(" and ", kernels));
      if (totals.invalid() > 0) {
        out.printf("%s could not be read.%n", Figures.count(totals.invalid(), "row"));
      }
      totals.top1().ifPresent(top1 -> out.println("Accuracy: " + Figures.percent(top1, 2)));
      output.ifPresent(folder -> out.println("Wrote " + Names.printable(folder)));
    }

    @Override
    public JsonObject toJson() {
      JsonObject json = new JsonObject();
      output.ifPresent(folder -> json.addProperty("output", folder));
      json.addProperty("samples", totals.samples());
      json.addProperty("invalid", totals.invalid());
      totals.top1().ifPresent(top1 -> json.addProperty("top1", top1));
      json.add("kernels", Json.strings(kernels));
      json.add("warnings", Json.messages(warnings));
      return json;
    }
  }
}
