package org.adderc.spark.train;

import java.io.Serializable;
import java.util.Objects;
import org.adderc.engine.Monitor;
import org.adderc.spark.support.Parcel;
import org.adderc.train.cluster.Cluster;
import org.adderc.train.cluster.Round;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** Runs each round as one Spark job: a broadcast, a task for each worker, and a tree of merges. */
final class SparkCrew implements Cluster.Crew {
  /** How many results a merge takes, about. Each is as large as the model's whole state. */
  private static final int FAN_IN = 4;

  private static final int MOST_RESULTS_AT_THE_DRIVER = 2;

  private final JavaSparkContext spark;
  private final Seats seats;
  private final Broadcast<Parcel<BroadcastRun>> run;
  private final Monitor monitor;
  private final int depth;
  private long rounds;

  SparkCrew(JavaPairRDD<Long, byte[]> shares, BroadcastRun run, Monitor monitor) {
    this.spark = JavaSparkContext.fromSparkContext(shares.context());
    this.seats = new Seats(shares.rdd());
    this.run = spark.broadcast(new Parcel<>(run));
    this.monitor = monitor;
    this.depth =
        Math.max(1, (int) Math.ceil(Math.log(shares.getNumPartitions()) / Math.log(FAN_IN)));
  }

  @Override
  public <R extends Serializable> R run(Round<R> round) {
    Broadcast<Parcel<Round<R>>> order = spark.broadcast(new Parcel<>(round));
    try {
      BroadcastRun.Reply<R> reply = gather(seats, run, order, rounds++, depth);
      seats.remember(reply.stays(), Slots.count(spark.sc()));
      reply.warnings().stream()
          .distinct()
          .forEach(warning -> monitor.warn("on an executor, " + warning));
      return reply.result();
    } finally {
      destroy(order);
    }
  }

  @Override
  public void close() {
    destroy(run);
  }

  /** Static, so that the closures capture no crew. */
  private static <R extends Serializable> BroadcastRun.Reply<R> gather(
      Seats seats,
      Broadcast<Parcel<BroadcastRun>> run,
      Broadcast<Parcel<Round<R>>> order,
      long number,
      int depth) {
    // A few large states would pass Spark's limit on what a job may bring the driver.
    boolean mergesLastOnAnExecutor = seats.getNumPartitions() > MOST_RESULTS_AT_THE_DRIVER;
    Function2<Parcel<Merged<R>>, Parcel<Merged<R>>, Parcel<Merged<R>>> merge =
        (first, second) ->
            new Parcel<>(first.content().and(second.content(), order.value().content()));
    Merged<R> all =
        seats
            .toJavaRDD()
            .map(
                seat ->
                    new Parcel<>(
                        new Merged<>(
                            run.value().content().perform(order.value().content(), number, seat))))
            .treeAggregate(
                new Parcel<>(new Merged<R>(null)), merge, merge, depth, mergesLastOnAnExecutor)
            .content();
    return Objects.requireNonNull(all.reply());
  }

  /** A reply, or the nothing that an aggregation starts from. */
  private record Merged<R extends Serializable>(BroadcastRun.@Nullable Reply<R> reply)
      implements Serializable {
    Merged<R> and(Merged<R> other, Round<R> round) {
      if (reply == null || other.reply == null) {
        return reply == null ? other : this;
      }
      return new Merged<>(reply.and(other.reply, round));
    }
  }

  /** A stopped context has nothing left to free, and would hide the error that ended the run. */
  private void destroy(Broadcast<?> broadcast) {
    if (!spark.sc().isStopped()) {
      broadcast.destroy();
    }
  }
}
