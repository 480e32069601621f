package org.adderc.cli;

import com.google.gson.JsonObject;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Optional;
import org.adderc.console.Subcommand;
import org.adderc.console.flags.ShapeFlag;
import org.adderc.console.output.Report;
import org.adderc.console.output.Status;
import org.adderc.core.AddercException;
import org.adderc.engine.InputShapes;
import org.adderc.ir.analysis.OpenEnd;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.text.GraphText;
import org.adderc.passes.Pipeline;
import org.adderc.runtime.files.ModelFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Show a model's inputs, outputs, layers and cost.")
final class InspectCommand extends Subcommand {
  @Parameters(paramLabel = "MODEL", description = "An ONNX file, converted or not.")
  private Path model;

  @Option(names = "--ir", description = "Print the graph in adderc's own operators, as imported.")
  private boolean ir;

  @Option(
      names = "--after",
      paramLabel = "PASS",
      completionCandidates = PassNames.class,
      description = "With --ir, run the passes up to this one first: ${COMPLETION-CANDIDATES}.")
  private @Nullable String after;

  @Mixin private ShapeFlag shape = new ShapeFlag();

  @Override
  protected Report execute(Status status) {
    if (after != null && !ir) {
      throw wrongUsage("--after needs --ir");
    }
    if (after != null && !Pipeline.passNames().contains(after)) {
      throw wrongUsage(
          "there is no pass '"
              + after
              + "'; the passes are "
              + String.join(", ", Pipeline.passNames()));
    }
    Graph imported = ModelFiles.read(model);
    if (ir) {
      Graph graph = after == null ? imported : Pipeline.after(imported, after);
      return new Listing(GraphText.of(shape.dimensions().isEmpty() ? graph : whole(graph)));
    }
    Graph graph = Pipeline.simplify(imported);
    return new ModelReport(graph, sized(graph, status));
  }

  /** The graph with static shapes, unless that would take a {@code --shape} that was not given. */
  private Optional<Graph> sized(Graph graph, Status status) {
    try {
      return Optional.of(specialize(graph));
    } catch (AddercException e) {
      if (!shape.dimensions().isEmpty()) {
        throw e;
      }
      status.onWarning("operations are not counted: " + e.getMessage());
      return Optional.empty();
    }
  }

  private Graph whole(Graph graph) {
    Graph body = specialize(graph);
    return OpenEnd.of(graph).map(parts -> parts.after(body)).orElse(body);
  }

  /** Leaves out what follows a NonMaxSuppression, whose sizes are not known. */
  private Graph specialize(Graph graph) {
    return Pipeline.specialize(OpenEnd.bodyOf(graph), InputShapes.of(graph, shape.dimensions()));
  }

  private record Listing(String text) implements Report {
    @Override
    public void print(PrintWriter out) {
      text.lines().forEach(out::println);
    }

    @Override
    public JsonObject toJson() {
      JsonObject json = new JsonObject();
      json.addProperty("ir", text);
      return json;
    }
  }

  static final class PassNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Pipeline.passNames().iterator();
    }
  }
}
