package org.adderc.tests.benchmark;

import ai.onnxruntime.OrtException;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.adderc.engine.Devices;
import org.adderc.ir.backend.Backend;
import org.adderc.tests.benchmark.Contestant.OnOnnxRuntime;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Prepares the models, runs one JMH fork per network, and prints the tables. */
@Command(
    name = "scripts/benchmark",
    description = "Times adderc and ONNX Runtime side by side. JAVA_OPTS adds JVM flags.",
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100)
public final class SideBySide implements Callable<Integer> {
  private static final int ROUNDS = 5;
  private static final int SHORT_ROUNDS = 3;
  private static final int TURN_MILLIS = 100;
  private static final int SHORT_TURN_MILLIS = 50;

  private static final List<Stock> DEFAULT_MODELS =
      List.of(
          Stock.RESNET20,
          Stock.RESNET20_ADDERNET,
          Stock.RESNET32,
          Stock.RESNET18,
          Stock.RESNET50,
          Stock.SQUEEZENET,
          Stock.INCEPTION_V2,
          Stock.MOBILENETV2,
          Stock.YOLOX_NANO);

  private static final List<Engine> DEFAULT_ENGINES =
      List.of(
          Engine.ORT_CNN,
          Engine.ORT_CNN_INT8,
          Engine.CNN,
          Engine.ADDER,
          Engine.ADDER_INT8,
          Engine.ADDER_INT6,
          Engine.ADDER_INT4,
          Engine.ADDER2,
          Engine.ADDER2_INT6);

  /** ONNX Runtime expands each adder layer in memory: at batch 320, ResNet-20 takes over 14 GB. */
  private static final int LARGEST_ORT_ADDER_BATCH = 32;

  @Spec private CommandSpec spec;

  @Option(
      names = "--model",
      split = ",",
      paramLabel = "NAME",
      description = "Of ${COMPLETION-CANDIDATES}. Default: nine of them.")
  private List<Stock> models = List.of();

  @Option(names = "--cnn", paramLabel = "FILE", description = "Time this CNN, and no --model.")
  private Path cnn;

  @Option(
      names = "--adder",
      paramLabel = "FILE",
      description = "Time this file in adderc too, beside one --model or --cnn. Repeatable.")
  private List<Path> given = List.of();

  @Option(
      names = "--shape",
      split = "x",
      paramLabel = "N",
      description = "The input of --cnn, as in 1x3x32x32. Default: the file's.")
  private List<Integer> shape = List.of();

  @Option(
      names = "--engine",
      split = ",",
      paramLabel = "NAME",
      description =
          "Of ${COMPLETION-CANDIDATES}. Default: ort-cnn,cnn beside a file of yours, or else nine of them.")
  private List<Engine> engines = List.of();

  @Option(names = "--batch", split = ",", paramLabel = "N", description = "Default: 1.")
  private List<Integer> batches = List.of();

  @Option(names = "--threads", split = ",", paramLabel = "N", description = "Default: 1,2.")
  private List<Integer> threadCounts = List.of(1, 2);

  @Option(names = "--rounds", paramLabel = "N", description = "Turns per figure. Default: 5.")
  private Integer rounds;

  @Option(names = "--fastest", description = "Take the fastest turn, for a busy machine.")
  private boolean fastest;

  @Option(names = "--short", description = "Three turns of 50 ms, not five of 100.")
  private boolean brief;

  @Option(
      names = "--cache",
      paramLabel = "DIR",
      defaultValue = "${sys:adderc.root}/tests/target/benchmark-models",
      description = "Where prepared models are kept. Default: tests/target/benchmark-models.")
  private Path cache;

  @Option(names = "--prepare", description = "Only prepare the models.")
  private boolean prepareOnly;

  @Option(names = "--verbose", description = "Show JMH's own log.")
  private boolean verbose;

  @Option(names = "--help", usageHelp = true, description = "Show this help.")
  boolean help;

  public static void main(String[] args) {
    System.exit(new CommandLine(new SideBySide()).execute(args));
  }

  @Override
  public Integer call() throws IOException, OrtException, RunnerException {
    checkOptions();
    List<List<Cell>> trials = new ArrayList<>();
    for (Network network : networks()) {
      trials.add(cells(network));
    }
    if (prepareOnly) {
      return 0;
    }
    Results results = new Results(fastest);
    for (List<Cell> cells : trials) {
      if (!cells.isEmpty()) {
        log("Timing " + cells.getFirst().row().model());
        measure(Schedule.of(cells, rounds()), results);
      }
    }
    PrintWriter out = spec.commandLine().getOut();
    out.print(setting());
    out.print(results.toMarkdown());
    out.flush();
    return 0;
  }

  private void checkOptions() {
    List<Integer> counts = Stream.of(batches, threadCounts, shape).flatMap(List::stream).toList();
    require(
        rounds() > 0 && counts.stream().allMatch(n -> n > 0), "Every count must be at least 1.");
    require(
        engines().stream().noneMatch(Engine::trains) || !(batches.isEmpty() || batches.contains(1)),
        "Training needs a --batch of at least 2.");
    require(cnn == null || models.isEmpty(), "Give --cnn or --model, not both.");
    require(cnn != null || shape.isEmpty(), "--shape needs --cnn.");
    require(
        given.isEmpty() || cnn != null || models.size() == 1,
        "--adder needs --cnn, or one --model.");
    require(
        given.stream().map(Path::getFileName).distinct().count() == given.size(),
        "The files of --adder name their columns, so they need different names.");
    for (Path file : Stream.concat(Stream.ofNullable(cnn), given.stream()).toList()) {
      require(Files.isRegularFile(file), file + " is not a file.");
    }
  }

  private void require(boolean condition, String message) {
    if (!condition) {
      throw new ParameterException(spec.commandLine(), message);
    }
  }

  private List<Network> networks() throws IOException {
    if (cnn == null) {
      return (models.isEmpty() ? DEFAULT_MODELS : models).stream().map(Stock::network).toList();
    }
    try {
      return List.of(Network.of(cnn, shape));
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
  }

  /** It prepares their files. */
  private List<Cell> cells(Network network) throws IOException, OrtException {
    PreparedModels prepared = new PreparedModels(cache, file -> log("Preparing " + file));
    List<Cell> cells = new ArrayList<>();
    for (Row row : rows(network)) {
      for (Engine engine : engines()) {
        Form form = engine.form();
        if (network.has(form)
            && (engine != Engine.ORT_ADDER || row.batch() <= LARGEST_ORT_ADDER_BATCH)) {
          Path file = prepared.prepare(network, form);
          cells.add(new Cell(row, engine.title(), engine, file, network.hasRandomWeights(form)));
        }
      }
      for (Path file : given) {
        cells.add(new Cell(row, file.getFileName().toString(), Engine.ADDER, file, false));
      }
    }
    return cells;
  }

  private List<Row> rows(Network network) {
    List<Row> rows = new ArrayList<>();
    for (int batch : batches.isEmpty() ? network.shape().subList(0, 1) : batches) {
      for (int threads : threadCounts) {
        rows.add(new Row(network.title(), network.shape(batch), threads));
      }
    }
    return rows;
  }

  private void measure(Schedule schedule, Results results) throws RunnerException {
    TimeValue turn = TimeValue.milliseconds(brief ? SHORT_TURN_MILLIS : TURN_MILLIS);
    Options options =
        new OptionsBuilder()
            .include(Turns.class.getName())
            .param("turns", schedule.encodeTurns())
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MILLISECONDS)
            .forks(1)
            .warmupIterations(schedule.warmUp().size())
            .warmupTime(turn)
            .measurementIterations(schedule.measured().size())
            .measurementTime(turn)
            // Synchronising would add untimed runs to each turn, and only one thread calls.
            .syncIterations(false)
            .shouldFailOnError(true)
            .build();
    // Standard output is for the tables.
    OutputFormat log =
        OutputFormatFactory.createFormatInstance(
            System.err, verbose ? VerboseMode.NORMAL : VerboseMode.SILENT);
    Iterator<Cell> cells = schedule.measured().iterator();
    for (IterationResult iteration :
        new Runner(options, log).runSingle().getAggregatedResult().getIterationResults()) {
      results.add(cells.next(), iteration.getPrimaryResult().getScore());
    }
  }

  private List<Engine> engines() {
    if (!engines.isEmpty()) {
      return engines;
    }
    return cnn == null && given.isEmpty() ? DEFAULT_ENGINES : List.of(Engine.ORT_CNN, Engine.CNN);
  }

  private int rounds() {
    return rounds != null ? rounds : brief ? SHORT_ROUNDS : ROUNDS;
  }

  /** What the figures depend on, apart from the CPU. */
  private static String setting() {
    List<String> flags =
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .filter(flag -> flag.startsWith("-X"))
            .toList();
    try (Backend backend = Devices.open(Devices.CPU, 1)) {
      return String.format(
          Locale.ROOT,
          "adderc on %s, Java %s %s; ONNX Runtime %s.%n",
          backend.description(),
          Runtime.version(),
          flags,
          OnOnnxRuntime.environment().getVersion());
    }
  }

  private void log(String line) {
    spec.commandLine().getErr().println(line);
  }
}
