package org.adderc.spark.submit;

import com.google.gson.JsonObject;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.adderc.LoadOptions;
import org.adderc.console.output.Figures;
import org.adderc.console.output.Json;
import org.adderc.console.output.Report;
import org.adderc.engine.ModelClasses;
import org.adderc.ir.io.Names;
import org.adderc.onnx.OnnxWriter;
import org.adderc.runtime.course.NothingToConvertException;
import org.adderc.runtime.files.Outputs;
import org.adderc.spark.AdderModel;
import org.adderc.spark.rows.LabelColumn;
import org.adderc.spark.train.ClusterFlags;
import org.adderc.spark.train.ClusterTraining;
import org.adderc.spark.train.Corpus;
import org.adderc.spark.train.TrainingResult;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Train an AdderNet. A CNN is converted first.")
final class TrainCommand extends SparkCommand {
  @Parameters(paramLabel = "MODEL", description = "A classifier, as an ONNX file on the driver.")
  private Path model;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "Where the driver writes it. Default: NAME.trained.onnx, beside NAME.onnx.")
  private @Nullable Path output;

  @Mixin private DataFlags data = new DataFlags();
  @Mixin private ClusterFlags flags = new ClusterFlags();

  @Override
  Report execute(StatusMonitor monitor) {
    Path target = output != null ? output : Outputs.beside(model, "trained");
    data.files().ifPresent(path -> Outputs.requireWritable(target, path));
    ClusterTraining training = new ClusterTraining(flags, model, target);
    Optional<SharedFiles> files =
        data.files().map(path -> new SharedFiles(path, training.input(), monitor));
    Corpus corpus = files.map(found -> found.training(spark())).orElseGet(() -> table(training));
    int workers = training.workers(spark().sparkContext(), monitor);
    TrainingResult result;
    try {
      result = training.run(corpus, workers, monitor);
    } catch (NothingToConvertException e) {
      throw wrongUsage(String.valueOf(e.getMessage()));
    }
    OnnxWriter.write(result.graph(), target);
    training.discardCheckpoint(monitor);
    Optional<Totals> test =
        files.filter(SharedFiles::hasSplits).map(found -> test(target, found, training, monitor));
    return new Trained(target, result, workers, test, monitor.warnings());
  }

  private Corpus table(ClusterTraining training) {
    return Corpus.of(
        data.table(spark()),
        data.inputColumn(),
        data.labelColumn(),
        training.input(),
        data.keepsInvalid());
  }

  private Totals test(
      Path trained, SharedFiles files, ClusterTraining training, StatusMonitor monitor) {
    LoadOptions options = LoadOptions.builder().shape(training.input().spec().shape(1)).build();
    AdderModel classifier = AdderModel.fromOnnx(trained, options);
    ModelClasses classes =
        new ModelClasses(classifier.numClasses(), classifier.classNames(), List.of());
    Dataset<Row> scored = classifier.transform(files.evaluation(spark(), classes, monitor));
    return Totals.of(
        scored,
        LabelColumn.in(scored.schema(), Optional.empty()),
        classifier.numClasses(),
        monitor);
  }

  private record Trained(
      Path output, TrainingResult result, int workers, Optional<Totals> test, List<String> warnings)
      implements Report {
    @Override
    public void print(PrintWriter out) {
      out.printf(
          "Trained for %s on %s, with %s.%n",
          Figures.count(result.epochs(), "epoch"),
          Figures.count(result.samples(), "sample"),
          Figures.count(workers, "worker"));
      accuracy()
          .ifPresent(
              totals ->
                  out.printf(
                      "Accuracy on %s: %s.%n",
                      Figures.count(totals.samples(), "sample"),
                      Figures.percent(totals.top1().orElseThrow(), 2)));
      out.println("Wrote " + Names.printable(output.toString()));
    }

    @Override
    public JsonObject toJson() {
      JsonObject json = new JsonObject();
      json.addProperty("output", output.toString());
      json.addProperty("epochs", result.epochs());
      json.addProperty("training_samples", result.samples());
      json.addProperty("workers", workers);
      accuracy()
          .ifPresent(
              totals -> {
                json.addProperty("top1_after", totals.top1().orElseThrow());
                json.addProperty("evaluated_samples", totals.samples());
              });
      json.add("warnings", Json.messages(warnings));
      return json;
    }

    private Optional<Totals> accuracy() {
      return test.filter(totals -> totals.top1().isPresent());
    }
  }
}
