package org.adderc.spark.train;

import java.util.List;
import org.adderc.engine.Monitor;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;

/** The places in which a cluster runs tasks at the same time. */
final class Slots {
  private Slots() {}

  /** A worker computes on this many threads. Spark also allows a fraction of a core. */
  static int coresEach(SparkConf settings) {
    return Math.max(1, (int) settings.getDouble("spark.task.cpus", 1));
  }

  /** How many there are at this moment, unless {@code spark.default.parallelism} says otherwise. */
  static int count(SparkContext spark) {
    return Math.max(1, spark.defaultParallelism() / coresEach(spark.getConf()));
  }

  /** The same, once an executor has joined, with a warning if more may be on their way. */
  static int await(SparkContext spark, Monitor monitor) {
    JavaSparkContext.fromSparkContext(spark).parallelize(List.of(0), 1).count();
    SparkConf settings = spark.getConf();
    boolean sized =
        spark.isLocal()
            || settings.contains("spark.cores.max")
            || settings.contains("spark.executor.instances");
    int count = count(spark);
    if (!sized || settings.contains("spark.default.parallelism")) {
      monitor.warn(
          "training on %d workers, which is Spark's default parallelism at this moment; set --workers to use more"
              .formatted(count));
    }
    return count;
  }
}
