package org.adderc.tests.benchmark;

import ai.onnxruntime.OrtException;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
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
  private static final int TURN_MILLIS = 200;
  private static final int SHORT_TURN_MILLIS = 100;

  /** ONNX Runtime expands each adder layer in memory: at batch 320, ResNet-20 takes over 14 GB. */
  private static final int LARGEST_ORT_ADDER_BATCH = 32;

  @Spec private CommandSpec spec;

  @Option(
      names = "--model",
      split = ",",
      paramLabel = "NAME",
      description = "Of ${COMPLETION-CANDIDATES}. Default: resnet20,resnet50,vgg19,squeezenet.")
  private List<Network> networks =
      List.of(Network.RESNET20, Network.RESNET50, Network.VGG19, Network.SQUEEZENET);

  @Option(
      names = "--engine",
      split = ",",
      paramLabel = "NAME",
      description = "Of ${COMPLETION-CANDIDATES}. Default: all that do not train.")
  private List<Engine> engines = List.of();

  @Option(
      names = "--batch",
      split = ",",
      paramLabel = "N",
      description = "Default: 1,32,320 for ResNet-20, and 1 for the others, as their files ask.")
  private List<Integer> batches = List.of();

  @Option(names = "--threads", split = ",", paramLabel = "N", description = "Default: 1,2.")
  private List<Integer> threadCounts = List.of(1, 2);

  @Option(names = "--rounds", paramLabel = "N", description = "Turns per figure. Default: 5.")
  private Integer rounds;

  @Option(
      names = "--short",
      description = "Three turns of 100 ms, not five of 200, and no ort-adder unless it is named.")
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
    if (rounds() < 1
        || Stream.concat(batches.stream(), threadCounts.stream()).anyMatch(n -> n < 1)) {
      throw new ParameterException(spec.commandLine(), "Every count must be at least 1.");
    }
    if (engines().stream().anyMatch(Engine::trains) && (batches.isEmpty() || batches.contains(1))) {
      throw new ParameterException(spec.commandLine(), "Training needs a --batch of at least 2.");
    }
    prepareModels();
    if (prepareOnly) {
      return 0;
    }
    Results results = new Results();
    for (Network network : networks) {
      log("Timing " + network.title());
      measure(Schedule.of(cells(network), rounds()), results);
    }
    PrintWriter out = spec.commandLine().getOut();
    out.println(setting());
    out.print(results.toMarkdown());
    out.flush();
    return 0;
  }

  private void prepareModels() throws IOException, OrtException {
    PreparedModels models = new PreparedModels(cache, file -> log("Preparing " + file));
    for (Network network : networks) {
      for (Engine engine : engines()) {
        models.prepare(network, engine.form());
      }
    }
  }

  private List<Cell> cells(Network network) {
    List<Cell> cells = new ArrayList<>();
    for (int batch : batches.isEmpty() ? network.defaultBatches() : batches) {
      for (int threads : threadCounts) {
        for (Engine engine : engines()) {
          if (engine != Engine.ORT_ADDER || batch <= LARGEST_ORT_ADDER_BATCH) {
            cells.add(new Cell(network, batch, threads, engine));
          }
        }
      }
    }
    return cells;
  }

  private void measure(Schedule schedule, Results results) throws RunnerException {
    TimeValue turn = TimeValue.milliseconds(brief ? SHORT_TURN_MILLIS : TURN_MILLIS);
    Options options =
        new OptionsBuilder()
            .include(Turns.class.getName())
            .param("turns", schedule.encodeTurns())
            .param("folder", cache.toString())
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
    return Stream.of(Engine.values())
        .filter(engine -> !engine.trains() && !(brief && engine == Engine.ORT_ADDER))
        .toList();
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
