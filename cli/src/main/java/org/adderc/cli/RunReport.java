package org.adderc.cli;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.adderc.console.output.Figures;
import org.adderc.console.output.Json;
import org.adderc.console.output.Report;
import org.adderc.console.output.Table;
import org.adderc.core.Tensor;
import org.adderc.engine.Ranking;
import org.adderc.ir.io.Names;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.TensorType;

/** The top classes of each run of a classifier, and a summary of any other output. */
final class RunReport implements Report {
  private static final int MOST_SAMPLES_PRINTED = 10;

  private final List<String> classNames;
  private final int top;
  private final Optional<Path> savedTo;
  private final List<Run> runs = new ArrayList<>();

  /** {@code rankings} has one entry per sample, or none if the model is not a classifier. */
  private record Run(String input, List<Summary> outputs, List<List<Ranking.Entry>> rankings) {}

  private record Summary(String name, TensorType type, DoubleSummaryStatistics values) {
    /** A detector that finds nothing has an empty output. */
    String figure(double value) {
      return values.getCount() == 0 ? "" : Figures.significant(value);
    }
  }

  RunReport(List<String> classNames, int top, Optional<Path> savedTo) {
    this.classNames = classNames;
    this.top = top;
    this.savedTo = savedTo;
  }

  /** Keeps what is reported of a run, and not its tensors. */
  void add(String input, Map<String, Tensor> outputs, Optional<Tensor> scores) {
    List<Summary> summaries = new ArrayList<>();
    outputs.forEach((name, tensor) -> summaries.add(summarise(name, tensor)));
    runs.add(new Run(input, summaries, scores.map(this::rank).orElse(List.of())));
  }

  private static Summary summarise(String name, Tensor tensor) {
    DoubleSummaryStatistics values =
        IntStream.range(0, tensor.size())
            .mapToDouble(i -> Elements.getDouble(tensor, i))
            .summaryStatistics();
    return new Summary(name, TensorType.of(tensor), values);
  }

  private List<List<Ranking.Entry>> rank(Tensor output) {
    int samples = output.rank() > 1 ? output.dimension(0) : 1;
    // A single value may as well be a measurement, and is shown as it is.
    if (!output.type().isFloatingPoint() || output.size() == samples) {
      return List.of();
    }
    double[] scores = Elements.toDoubles(output);
    int classes = scores.length / samples;
    return IntStream.range(0, samples)
        .mapToObj(i -> Ranking.top(Arrays.copyOfRange(scores, i * classes, (i + 1) * classes), top))
        .toList();
  }

  @Override
  public void print(PrintWriter out) {
    for (Run run : runs) {
      int samples = run.rankings().size();
      String input = Names.printable(run.input());
      for (int sample = 0; sample < Math.min(samples, MOST_SAMPLES_PRINTED); sample++) {
        out.println(samples == 1 ? input : input + ", sample " + sample);
        printRanking(out, run.rankings().get(sample));
      }
      if (samples > MOST_SAMPLES_PRINTED) {
        out.println(
            "... and "
                + Figures.count(samples - MOST_SAMPLES_PRINTED)
                + " more, which --json and -o include.");
      }
      if (samples == 0 || run.outputs().size() > 1) {
        out.println(input);
        printSummaries(out, run.outputs());
      }
    }
    savedTo.ifPresent(file -> out.println("Wrote " + Names.printable(file.toString())));
  }

  private void printRanking(PrintWriter out, List<Ranking.Entry> ranking) {
    Table table = new Table().right("").left("");
    for (Ranking.Entry entry : ranking) {
      String number = "class " + entry.index();
      table.row(
          "  " + Figures.percent(entry.probability(), 2),
          nameOf(entry).map(name -> name + " (" + number + ")").orElse(number));
    }
    table.print(out);
  }

  private static void printSummaries(PrintWriter out, List<Summary> outputs) {
    Table table = new Table().left("  Output").left("Type").right("Min").right("Mean").right("Max");
    for (Summary output : outputs) {
      table.row(
          "  " + output.name(),
          output.type().toString(),
          output.figure(output.values().getMin()),
          output.figure(output.values().getAverage()),
          output.figure(output.values().getMax()));
    }
    table.print(out);
  }

  @Override
  public JsonObject toJson() {
    JsonObject json = new JsonObject();
    savedTo.ifPresent(file -> json.addProperty("output", file.toString()));
    json.add("results", Json.array(runs, this::runJson));
    return json;
  }

  private JsonObject runJson(Run run) {
    JsonObject json = new JsonObject();
    json.addProperty("input", run.input());
    json.add("outputs", Json.array(run.outputs(), RunReport::summaryJson));
    json.add("top", Json.array(run.rankings(), ranking -> Json.array(ranking, this::entryJson)));
    return json;
  }

  private static JsonObject summaryJson(Summary output) {
    JsonObject json = new JsonObject();
    json.addProperty("name", output.name());
    json.addProperty("type", output.type().element().toString());
    json.add(
        "shape",
        Json.array(Arrays.stream(output.type().shape()).boxed().toList(), JsonPrimitive::new));
    json.add("min", Json.number(output.values().getMin()));
    json.add("mean", Json.number(output.values().getAverage()));
    json.add("max", Json.number(output.values().getMax()));
    return json;
  }

  private JsonObject entryJson(Ranking.Entry entry) {
    JsonObject json = new JsonObject();
    json.addProperty("class", entry.index());
    nameOf(entry).ifPresent(name -> json.addProperty("name", name));
    json.add("score", Json.number(entry.score()));
    json.add("probability", Json.number(entry.probability()));
    return json;
  }

  private Optional<String> nameOf(Ranking.Entry entry) {
    return entry.index() < classNames.size()
        ? Optional.of(classNames.get(entry.index()))
        : Optional.empty();
  }
}
