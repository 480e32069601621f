package org.adderc.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.adderc.Adderc;
import org.adderc.LoadOptions;
import org.adderc.Model;
import org.adderc.console.Subcommand;
import org.adderc.console.flags.Converters;
import org.adderc.console.flags.SeedFlag;
import org.adderc.console.flags.ShapeFlag;
import org.adderc.console.flags.ThreadsFlag;
import org.adderc.console.output.Report;
import org.adderc.console.output.Status;
import org.adderc.core.Tensor;
import org.adderc.engine.Devices;
import org.adderc.engine.InputShapes;
import org.adderc.engine.RandomInputs;
import org.adderc.ir.backend.StepTime;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.TensorType;
import org.adderc.passes.Pipeline;
import org.adderc.runtime.course.StepBenchmark;
import org.adderc.runtime.files.ModelFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(description = "Time a model, or one layer, on random inputs.")
final class BenchCommand extends Subcommand {
  private static final int PROGRESS_STEPS = 1000;
  private static final int TRAINING_BATCH = 32;
  private static final double LONGEST_SECONDS = 86_400;

  @Parameters(arity = "0..1", paramLabel = "MODEL", description = "An ONNX file, converted or not.")
  private @Nullable Path modelFile;

  @Option(
      names = "--filters",
      paramLabel = "MxHxW",
      converter = ShapeFlag.Parser.class,
      description =
          "In place of a model, time one layer with these filters, such as 64x3x3, on an input of --shape: as a convolution, and as an adder layer.")
  private ShapeFlag.Shape filters = new ShapeFlag.Shape(List.of());

  @Option(
      names = "--stride",
      paramLabel = "N",
      converter = Converters.Count.class,
      description = "With --filters, the layer's stride. Default: 1.")
  private @Nullable Integer stride;

  @Option(
      names = "--batch",
      paramLabel = "N",
      converter = Converters.Count.class,
      description = "Samples per run. Default: as in --shape or the model, or 1; 32 with --train.")
  private @Nullable Integer batch;

  @Option(
      names = "--layers",
      description =
          "Also show each layer's time, and how near it comes to its kernel's measured peak.")
  private boolean layers;

  @Option(
      names = "--train",
      description =
          "Time a step of the paper's training recipe instead, optimizer included. A CNN's inner layers become adder layers.")
  private boolean train;

  @Option(
      names = "--start-p",
      paramLabel = "P",
      description = "With --train, the exponent of the distance, 1 to 2. Default: 1.")
  private @Nullable Double p;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "How long to measure each device, after warming up. Default: 2.")
  private double seconds = 2;

  @Option(
      names = "--device",
      split = ",",
      paramLabel = "NAME",
      converter = Converters.DeviceOrAll.class,
      description =
          "Where to run: cpu (the default), reference, opencl[:N], tornado[:N], several of them, or all.")
  private List<String> devices = List.of(Devices.CPU);

  @Option(names = "--csv", description = "Print the results as comma-separated values.")
  private boolean csv;

  @Spec private CommandSpec spec;

  @Mixin private ThreadsFlag threads = new ThreadsFlag();
  @Mixin private ShapeFlag shape = new ShapeFlag();
  @Mixin private SeedFlag seed = new SeedFlag();

  @Override
  protected Report execute(Status status) {
    if (!(seconds >= 0.001 && seconds <= LONGEST_SECONDS)) {
      throw wrongUsage("--seconds must be between 0.001 and 86400, not " + seconds);
    }
    if (csv && spec.commandLine().getParseResult().hasMatchedOption("--json")) {
      throw wrongUsage("give either --csv or --json");
    }
    checkTrainingFlags();
    checkSubject();
    List<String> chosen = chosenDevices(status);
    chosen.forEach(Devices::requireUsable);
    Report report =
        modelFile == null ? benchLayer(chosen, status) : benchModel(modelFile, chosen, status);
    return csv ? new CsvReport(report) : report;
  }

  private Report benchLayer(List<String> chosen, Status status) {
    TensorType input = TensorType.float32(shape.toArray());
    LayerBench bench =
        new LayerBench(
            batch == null ? input : input.withDim(0, Dim.of(batch)),
            filters.dimensions(),
            stride == null ? 1 : stride,
            seed.value(),
            duration(),
            task -> progress(status, task));
    return new LayerReport(
        chosen.stream().flatMap(device -> bench.run(device, threads.count()).stream()).toList());
  }

  private Report benchModel(Path file, List<String> chosen, Status status) {
    Graph graph = ModelFiles.read(file);
    Tensor[] inputs = RandomInputs.of(inputTypes(graph), seed.value());
    int samples = inputs.length > 0 && inputs[0].rank() > 1 ? inputs[0].dimension(0) : 1;
    boolean comparing = !train && (chosen.size() > 1 || !Devices.isBuiltIn(chosen.getFirst()));
    Optional<DeviceStudy> study =
        comparing || layers
            ? Optional.of(
                new DeviceStudy(
                    Pipeline.simplify(graph),
                    inputs,
                    threads.count(),
                    duration().dividedBy(2),
                    task -> progress(status, task)))
            : Optional.empty();

    List<BenchReport.Result> results = new ArrayList<>();
    for (String device : chosen) {
      Optional<DeviceStudy.Findings> findings =
          study.map(subject -> subject.on(device, comparing, layers));
      List<StepTime> steps = layers ? findings.orElseThrow().steps() : List.of();
      if (layers && steps.isEmpty()) {
        status.onWarning(
            "this model's layers cannot be timed apart on the device '" + device + "'");
      }
      Timing timing =
          train
              ? timeTraining(graph, device, inputs, status)
              : timeWholeModel(file, device, inputs, status);
      results.add(
          new BenchReport.Result(
              device,
              Devices.threadsUsed(device, threads.count()),
              samples,
              timing,
              steps,
              findings.flatMap(DeviceStudy.Findings::comparison)));
    }
    return new BenchReport(results);
  }

  private void checkSubject() {
    int filterRank = filters.dimensions().size();
    if ((modelFile == null) == (filterRank == 0)) {
      throw wrongUsage("give either a MODEL, or one layer's --filters and --shape");
    }
    if (modelFile != null && stride != null) {
      throw wrongUsage("--stride goes with --filters");
    }
    if (modelFile == null && (train || layers)) {
      throw wrongUsage("--train and --layers need a MODEL");
    }
    if (modelFile == null && (filterRank > 3 || shape.dimensions().size() != filterRank + 1)) {
      throw wrongUsage("--filters MxHxW goes with --shape NxCxHxW, MxW with NxCxW, and M with NxC");
    }
  }

  private void checkTrainingFlags() {
    if (p != null && !(train && p >= 1 && p <= 2)) {
      throw wrongUsage("--start-p goes with --train, and must be from 1 to 2");
    }
    if (train
        && devices.stream().anyMatch(name -> Devices.isKnown(name) && !Devices.isBuiltIn(name))) {
      throw wrongUsage("--train runs on cpu or reference only");
    }
    if (train && layers) {
      throw wrongUsage("--layers times inference, and cannot go with --train");
    }
    if (train && batch != null && batch < 2) {
      throw wrongUsage("--train needs a --batch of at least 2");
    }
  }

  private List<String> chosenDevices(Status status) {
    return devices.stream()
        .flatMap(
            name -> name.equals(Converters.DeviceOrAll.ALL) ? allDevices(status) : Stream.of(name))
        .distinct()
        .toList();
  }

  private Stream<String> allDevices(Status status) {
    if (train) {
      return Stream.of(Devices.CPU, Devices.REFERENCE);
    }
    Stream.Builder<String> usable = Stream.builder();
    for (Devices.Availability device : Devices.survey()) {
      if (device.usable()) {
        usable.add(device.name());
      } else {
        status.onWarning("%s is left out: %s".formatted(device.name(), device.detail()));
      }
    }
    return usable.build();
  }

  private List<TensorType> inputTypes(Graph graph) {
    List<TensorType> types = InputShapes.of(graph, shape.dimensions());
    if (batch != null) {
      return InputShapes.withBatch(types, batch);
    }
    if (train && (shape.dimensions().isEmpty() || shape.dimensions().getFirst() == 1)) {
      return InputShapes.withBatch(types, TRAINING_BATCH);
    }
    return shape.dimensions().isEmpty()
        ? types
        : InputShapes.withBatch(types, shape.dimensions().getFirst());
  }

  /** Times the public API, so that the figure is what a service would see. */
  private Timing timeWholeModel(Path file, String device, Tensor[] inputs, Status status) {
    LoadOptions options =
        LoadOptions.builder()
            .device(device)
            .threads(threads.count())
            .shape(shape.toArray())
            .listener(status)
            .build();
    try (Model model = Adderc.load(file, options)) {
      Map<String, Tensor> named = new LinkedHashMap<>();
      for (int i = 0; i < inputs.length; i++) {
        named.put(model.inputs().get(i).name(), inputs[i]);
      }
      DoubleConsumer progress = progress(status, "Timing " + device);
      progress.accept(0);
      model.warmUp();
      return Timing.measure(() -> model.run(named), duration(), progress);
    }
  }

  private Timing timeTraining(Graph graph, String device, Tensor[] inputs, Status status) {
    double exponent = p != null ? p : 1;
    try (StepBenchmark benchmark =
        StepBenchmark.of(
            graph, List.of(inputs), exponent, device, threads.count(), status::onWarning)) {
      benchmark.warmUp();
      return Timing.measure(
          benchmark::step, duration(), progress(status, "Timing training on " + device));
    }
  }

  private Duration duration() {
    return Duration.ofMillis(Math.round(seconds * 1000));
  }

  private static DoubleConsumer progress(Status status, String task) {
    return fraction ->
        status.show(task, (long) (fraction * PROGRESS_STEPS), PROGRESS_STEPS, Map.of());
  }
}
