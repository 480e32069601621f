package org.adderc.train.cluster;

import java.util.Map;
import org.adderc.core.AddercException;
import org.adderc.core.InvalidDataException;
import org.adderc.core.UnsupportedModelException;
import org.adderc.engine.Monitor;
import org.adderc.train.Job;
import org.adderc.train.Preflight;
import org.adderc.train.Replica;
import org.adderc.train.Stepper;
import org.adderc.train.Venue;
import org.adderc.train.recipe.Choices;
import org.adderc.train.recipe.Setting;
import org.adderc.train.recipe.Settings;

/**
 * Shares each batch among a cluster's workers, so that a run has the steps and the schedules that
 * it has on one machine.
 */
public record ClusterVenue(Cluster cluster, int stepsPerRound) implements Venue {
  /** Each worker normalises its own part of a batch, and BatchNorm is noisy on fewer samples. */
  private static final int SMALLEST_DEFAULT_PART = 32;

  private static final int SMALLEST_PART = 2;

  @Override
  public Choices defaults(Choices ofRecipe) {
    int least = SMALLEST_DEFAULT_PART * cluster.workers();
    return Choices.NONE.with(Setting.BATCH, Math.max(ofRecipe.get(Setting.BATCH), least));
  }

  @Override
  public void check(Job job) {
    // Each worker would measure the scales of the outputs, and anchor the layers, on its own share.
    if (!job.classifies()) {
      throw new UnsupportedModelException(
          "a cluster trains only classifiers, with a softmax or sigmoid loss; distil this model on one machine");
    }
    Cluster.Census census = cluster.census();
    if (census.smallestShare() < SMALLEST_PART) {
      throw new InvalidDataException(
          "%s: %d samples leave some of the %d workers with fewer than %d; use fewer workers"
              .formatted(job.data(), census.samples(), cluster.workers(), SMALLEST_PART));
    }
    if (batchEach(job) < SMALLEST_PART) {
      throw new AddercException(
          "the batch is shared among %d workers, and each needs %d samples; raise TrainOptions.batch"
              .formatted(cluster.workers(), SMALLEST_PART));
    }
    Preflight.check(ofOneWorker(job), census.classes());
  }

  @Override
  public Map<String, String> identity(Job job) {
    Cluster.Census census = cluster.census();
    // A checkpoint counts steps, so they must stay of one size. The workers may change otherwise.
    return Map.of(
        "data", "%d samples with checksum %016x".formatted(census.samples(), census.checksum()),
        "--batch", "%d over all --workers".formatted(wholeBatch(job)));
  }

  @Override
  public long samples(Job job) {
    return cluster.census().samples();
  }

  @Override
  public Stepper open(Job job, String device, int threads, Monitor monitor) {
    if (wholeBatch(job) != job.settings().run().batch()) {
      monitor.warn(
          "a batch has %d samples, so that each of the %d workers gets as many"
              .formatted(wholeBatch(job), cluster.workers()));
    }
    Assignment assignment = new Assignment(ofOneWorker(job));
    // Built as the workers' replicas are, so that its parameters are theirs.
    Replica keeper = new Replica(assignment.jobFor(0, job.data()), device, threads, monitor);
    try {
      Cluster.Crew crew = cluster.hire(assignment, monitor);
      return new Averaging(cluster, crew, keeper, batchEach(job), stepsPerRound);
    } catch (RuntimeException e) {
      keeper.close();
      throw e;
    }
  }

  private int wholeBatch(Job job) {
    return batchEach(job) * cluster.workers();
  }

  private int batchEach(Job job) {
    long batch = Math.min(job.settings().run().batch(), cluster.census().samples());
    return (int) batch / cluster.workers();
  }

  private Job ofOneWorker(Job job) {
    Settings settings = job.settings().with(job.settings().run().withBatch(batchEach(job)));
    return new Job(job.model(), job.toConvert(), job.terms(), job.teacher(), job.data(), settings);
  }
}
