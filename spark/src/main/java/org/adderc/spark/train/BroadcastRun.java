package org.adderc.spark.train;

import java.io.Serializable;
import java.lang.ref.Cleaner;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adderc.data.Dataset;
import org.adderc.engine.Devices;
import org.adderc.engine.Monitor;
import org.adderc.spark.rows.ModelInput;
import org.adderc.train.Replica;
import org.adderc.train.cluster.Assignment;
import org.adderc.train.cluster.Round;
import org.apache.spark.SparkEnv;
import org.jspecify.annotations.Nullable;

/**
 * A run as it is broadcast. Each executor's copy keeps the workers that sit there ready between
 * rounds, and lets them go after the last one, or else once Spark has dropped the copy.
 */
final class BroadcastRun implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Cleaner CLEANER = Cleaner.create();

  /** What some workers bring back from a round. */
  record Reply<R extends Serializable>(R result, List<Seats.Stay> stays, List<String> warnings)
      implements Serializable {
    Reply<R> and(Reply<R> other, Round<R> round) {
      return new Reply<>(
          round.merge(result, other.result),
          Stream.concat(stays.stream(), other.stays.stream()).toList(),
          Stream.concat(warnings.stream(), other.warnings.stream()).toList());
    }
  }

  private final Assignment assignment;
  private final ModelInput input;
  private final boolean labelled;
  private transient @Nullable IdleWorkers idle;

  BroadcastRun(Assignment assignment, ModelInput input, boolean labelled) {
    this.assignment = assignment;
    this.input = input;
    this.labelled = labelled;
  }

  /** A worker that fails is not kept: its next attempt starts from the shuffle's files. */
  <R extends Serializable> Reply<R> perform(Round<R> round, long number, Seats.Seat seat) {
    long start = System.nanoTime();
    Warnings warnings = new Warnings(new ArrayList<>());
    IdleWorkers.Worker worker =
        idle().take(seat.worker(), number).orElseGet(() -> prepare(seat, warnings));
    R result;
    try {
      result = round.perform(worker.replica());
    } catch (RuntimeException | Error e) {
      worker.close();
      throw e;
    }
    if (round.isLast()) {
      worker.close();
    } else {
      idle().putBack(seat.worker(), number, worker);
    }
    return new Reply<>(result, List.of(Seats.Stay.since(start, seat.worker())), warnings.heard());
  }

  private IdleWorkers.Worker prepare(Seats.Seat seat, Monitor monitor) {
    Spool spool = Spool.of(seat.share().get());
    try {
      Dataset share = input.packing().dataset(spool.samples("share " + seat.worker(), labelled));
      int threads = Slots.coresEach(SparkEnv.get().conf());
      return new IdleWorkers.Worker(
          new Replica(assignment.jobFor(seat.worker(), share), Devices.CPU, threads, monitor),
          spool);
    } catch (RuntimeException | Error e) {
      spool.close();
      throw e;
    }
  }

  private synchronized IdleWorkers idle() {
    if (idle == null) {
      idle = new IdleWorkers();
      CLEANER.register(this, idle::clear);
    }
    return idle;
  }

  private record Warnings(List<String> heard) implements Monitor {
    @Override
    public void progress(String task, long done, long total, Map<String, Double> figures) {}

    @Override
    public void warn(String sentence) {
      heard.add(sentence);
    }
  }
}
