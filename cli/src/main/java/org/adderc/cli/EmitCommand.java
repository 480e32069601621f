package org.adderc.cli;

import com.google.gson.JsonObject;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.adderc.console.Subcommand;
import org.adderc.console.flags.ShapeFlag;
import org.adderc.console.output.Figures;
import org.adderc.console.output.Json;
import org.adderc.console.output.Report;
import org.adderc.console.output.Status;
import org.adderc.core.AddercException;
import org.adderc.core.UnsupportedModelException;
import org.adderc.engine.InputShapes;
import org.adderc.engine.emit.VectorSources;
import org.adderc.gpu.emit.DeviceSources;
import org.adderc.ir.analysis.OpenEnd;
import org.adderc.ir.analysis.Verifier;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.io.SourceFolder;
import org.adderc.passes.Pipeline;
import org.adderc.runtime.files.ModelFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Write a model's kernels as source code, with its weights.")
final class EmitCommand extends Subcommand {
  enum Target {
    VECTOR,
    TORNADO,
    OPENCL,
    FPGA;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Parameters(paramLabel = "MODEL", description = "An ONNX file, converted or not.")
  private Path modelFile;

  @Option(
      names = "--target",
      required = true,
      paramLabel = "NAME",
      description =
          "vector (Java for the CPU), tornado (a Maven project for a GPU), fpga (the same, for synthesis) or opencl.")
  private Target target;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "The folder to write to.")
  private Path folder;

  @Mixin private ShapeFlag shape = new ShapeFlag();

  @Override
  protected Report execute(Status status) {
    if (Files.isRegularFile(folder)) {
      throw new AddercException(folder + " is a file; give -o a folder");
    }
    SourceFolder sources = sources(fusedGraph());
    sources.writeTo(folder);
    return new Emitted(target, folder, sources.paths());
  }

  private Graph fusedGraph() {
    Graph simplified = Pipeline.simplify(ModelFiles.read(modelFile));
    if (OpenEnd.of(simplified).isPresent()) {
      throw new UnsupportedModelException(
          modelFile
              + " cannot be emitted: the size of what its NonMaxSuppression gives is not fixed; export it without that");
    }
    Graph fixed = Pipeline.specialize(simplified, InputShapes.of(simplified, shape.dimensions()));
    Verifier.verifySizes(fixed);
    return Pipeline.fuse(fixed);
  }

  private SourceFolder sources(Graph graph) {
    try {
      return switch (target) {
        case VECTOR -> VectorSources.of(graph);
        case TORNADO -> DeviceSources.tornado(graph);
        case OPENCL -> DeviceSources.openCl(graph);
        case FPGA -> DeviceSources.fpga(graph);
      };
    } catch (UnsupportedModelException e) {
      throw new UnsupportedModelException(
          "%s cannot be emitted for %s: %s. With --device, adderc runs such nodes on the CPU."
              .formatted(modelFile, target, e.getMessage()),
          e);
    }
  }

  private record Emitted(Target target, Path folder, List<String> files) implements Report {
    @Override
    public void print(PrintWriter out) {
      out.printf(
          "Wrote %s to %s. Start with %s.%n",
          Figures.count(files.size(), "file"), folder, folder.resolve(SourceFolder.README));
    }

    @Override
    public JsonObject toJson() {
      JsonObject json = new JsonObject();
      json.addProperty("target", target.toString());
      json.addProperty("output", folder.toString());
      json.add("files", Json.strings(files));
      return json;
    }
  }
}
