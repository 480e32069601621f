package org.adderc.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adderc.Adderc;
import org.adderc.Model;
import org.adderc.TensorInfo;
import org.adderc.console.Subcommand;
import org.adderc.console.flags.Converters;
import org.adderc.console.flags.LoadFlags;
import org.adderc.console.output.Figures;
import org.adderc.console.output.Report;
import org.adderc.console.output.Status;
import org.adderc.core.AddercException;
import org.adderc.core.InvalidDataException;
import org.adderc.core.Tensor;
import org.adderc.data.InputFiles;
import org.adderc.data.Npy;
import org.adderc.data.Npz;
import org.adderc.ir.type.Elements;
import org.adderc.runtime.files.Outputs;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Run a model on images or arrays.")
final class RunCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "MODEL", description = "An ONNX file, converted or not.")
  private Path modelFile;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "INPUT",
      description =
          "Any number of images; or one .npy file for each of the model's inputs, in order.")
  private List<Path> files;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "Save a single output as OUT.npy, or every output by name as OUT.npz.")
  private @Nullable Path output;

  @Option(
      names = "--top",
      paramLabel = "N",
      converter = Converters.Count.class,
      description = "How many classes to print. Default: 5.")
  private int top = 5;

  @Mixin private LoadFlags load = new LoadFlags();

  @Override
  protected Report execute(Status status) {
    if (output != null) {
      checkOutput(output);
    }
    try (Model model = Adderc.load(modelFile, load.toOptions(status))) {
      if (output != null && hasExtension(output, ".npy") && model.outputs().size() > 1) {
        throw new AddercException(
            "%s has %d outputs, and a .npy file holds one; write them to a .npz file"
                .formatted(modelFile, model.outputs().size()));
      }
      RunReport report = new RunReport(model.classNames(), top, Optional.ofNullable(output));
      List<Map<String, Tensor>> toSave = new ArrayList<>();
      List<List<Path>> runs = groupIntoRuns(model);
      for (int i = 0; i < runs.size(); i++) {
        Map<String, Tensor> outputs = run(model, runs.get(i));
        report.add(label(runs.get(i)), outputs, model.scoresAmong(outputs).map(outputs::get));
        if (output != null) {
          toSave.add(outputs);
        }
        status.show("Running", i + 1, runs.size(), Map.of());
      }
      if (output != null) {
        save(toSave, output);
      }
      return report;
    }
  }

  private void checkOutput(Path target) {
    if (!hasExtension(target, ".npy") && !hasExtension(target, ".npz")) {
      throw wrongUsage("the output must end in .npy or .npz, not '" + target + "'");
    }
    Outputs.requireWritable(
        target, Stream.concat(Stream.of(modelFile), files.stream()).toArray(Path[]::new));
  }

  /** The files of each run: all of them together, or one image at a time. */
  private List<List<Path>> groupIntoRuns(Model model) {
    List<TensorInfo> inputs = model.inputs();
    if (files.size() == inputs.size()) {
      return List.of(files);
    }
    if (inputs.size() == 1 && files.stream().allMatch(InputFiles::isImage)) {
      return files.stream().map(List::of).toList();
    }
    throw new InvalidDataException(
        "%s takes %s %s, but was given %s; give one .npy file per input, or only images"
            .formatted(
                modelFile,
                Figures.count(inputs.size(), "input"),
                inputs,
                Figures.count(files.size(), "file")));
  }

  private static Map<String, Tensor> run(Model model, List<Path> inputFiles) {
    Map<String, Tensor> inputs = new LinkedHashMap<>();
    for (int i = 0; i < inputFiles.size(); i++) {
      String name = model.inputs().get(i).name();
      inputs.put(name, model.readInput(name, inputFiles.get(i)));
    }
    try {
      return model.run(inputs);
    } catch (InvalidDataException e) {
      boolean resizable = InputFiles.isImage(inputFiles.getFirst());
      String remedy =
          resizable
              ? "\nChoose a size that the model takes with --shape; without it, each image keeps its own."
              : "";
      throw new InvalidDataException(label(inputFiles) + ": " + e.getMessage() + remedy, e);
    }
  }

  private static void save(List<Map<String, Tensor>> runs, Path target) {
    Map<String, Tensor> joined = new LinkedHashMap<>();
    for (String name : runs.getFirst().keySet()) {
      joined.put(
          name,
          join(name, runs.stream().map(run -> Objects.requireNonNull(run.get(name))).toList()));
    }
    if (hasExtension(target, ".npy")) {
      Npy.write(joined.values().iterator().next(), target);
    } else {
      Npz.write(joined, target);
    }
  }

  /** The outputs for several images, as if they had been one batch. */
  private static Tensor join(String name, List<Tensor> parts) {
    Tensor first = parts.getFirst();
    if (parts.size() == 1) {
      return first;
    }
    if (!parts.stream().allMatch(part -> Arrays.equals(part.shape(), first.shape()))) {
      throw new InvalidDataException(
          "the output '%s' differs in shape between the images, so one array cannot hold them; give --shape, or run them one at a time"
              .formatted(name));
    }
    int[] shape = first.rank() == 0 ? new int[] {1} : first.shape();
    shape[0] *= parts.size();
    Tensor whole = Tensor.zeros(first.type(), shape);
    for (int i = 0; i < parts.size(); i++) {
      Elements.copy(parts.get(i), 0, whole, i * first.size(), first.size());
    }
    return whole;
  }

  private static String label(List<Path> inputFiles) {
    return inputFiles.stream().map(Path::toString).collect(Collectors.joining(", "));
  }

  private static boolean hasExtension(Path file, String extension) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(extension);
  }
}
