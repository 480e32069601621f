package org.adderc.spark.train;

import org.adderc.console.flags.Converters;
import org.adderc.console.flags.TrainRunFlags;
import org.adderc.engine.Monitor;
import org.apache.spark.SparkContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code adderc train}, and those that only a cluster has. */
public final class ClusterFlags {
  @Option(
      names = "--workers",
      paramLabel = "N",
      converter = Converters.Count.class,
      description = "How many tasks share each batch. Default: as many as can run at once.")
  private @Nullable Integer workers;

  @Option(
      names = "--sync-every",
      paramLabel = "STEPS",
      converter = Converters.Count.class,
      description = "How many steps workers take before their weights are averaged. Default: 32.")
  private int stepsPerRound = 32;

  @Mixin private TrainRunFlags run = new TrainRunFlags();

  TrainRunFlags run() {
    return run;
  }

  int workers(SparkContext spark, Monitor monitor) {
    return workers != null ? workers : Slots.await(spark, monitor);
  }

  int stepsPerRound() {
    return stepsPerRound;
  }
}
