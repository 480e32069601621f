package org.adderc.spark.cluster;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleSupplier;
import org.adderc.console.Console;
import org.adderc.engine.Monitor;
import org.adderc.spark.train.ClusterFlags;
import org.adderc.spark.train.ClusterTraining;
import org.adderc.spark.train.Corpus;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The default recipe on an AdderNet ResNet-20, timed from the end of its first round. */
record TrainingBenchmark(SparkSession spark, Path folder) {
  private static final int BATCH = 64;
  private static final int STEPS = 32;
  private static final int TURNS = 3;

  private record Setting(int workers, int stepsPerRound) {}

  void print() {
    Dataset<Row> table = Cifar.table(spark, folder.resolve("training"), Cifar.FILES, "binary");
    List<Setting> settings = List.of(new Setting(1, 32), new Setting(2, 32), new Setting(2, 1));
    double[] speeds =
        Medians.of(
            TURNS,
            settings.stream().<DoubleSupplier>map(setting -> () -> speed(table, setting)).toList());
    System.out.println(
        "\n| workers | `--sync-every` | images/s | to one worker |\n|--:|--:|--:|--:|");
    for (int at = 0; at < speeds.length; at++) {
      Setting setting = settings.get(at);
      System.out.printf(
          Locale.ROOT,
          "| %d | %d | %.0f | %.2f |%n",
          setting.workers(),
          setting.stepsPerRound(),
          speeds[at],
          speeds[at] / speeds[0]);
    }
  }

  private double speed(Dataset<Row> table, Setting setting) {
    ClusterFlags flags =
        Console.parse(
            new ClusterFlags(),
            "--teacher=" + Cifar.CNN,
            "--batch=" + BATCH,
            "--sync-every=" + setting.stepsPerRound(),
            "--mean=0.49,0.48,0.45",
            "--std=0.2");
    ClusterTraining training =
        new ClusterTraining(flags, Cifar.ADDER_NET, folder.resolve(UUID.randomUUID().toString()));
    Stopwatch stopwatch = new Stopwatch();
    try {
      training.run(
          Corpus.of(table, "content", Optional.empty(), training.input(), false),
          setting.workers(),
          stopwatch);
    } catch (CancellationException _) {
      return stopwatch.imagesPerSecond;
    }
    throw new AssertionError("the run ended before its steps were timed");
  }

  private static final class Stopwatch implements Monitor {
    private long firstStep;
    private long startNanos;
    private double imagesPerSecond;

    @Override
    public void progress(String task, long done, long total, Map<String, Double> figures) {
      if (!task.equals("training")) {
        return;
      }
      if (firstStep == 0) {
        firstStep = done;
        startNanos = System.nanoTime();
      } else if (done - firstStep >= STEPS) {
        imagesPerSecond = (done - firstStep) * BATCH * 1e9 / (System.nanoTime() - startNanos);
        throw new CancellationException();
      }
    }

    @Override
    public void warn(String sentence) {
      if (imagesPerSecond == 0) {
        System.err.println("warning: " + sentence);
      }
    }
  }
}
