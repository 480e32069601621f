package org.adderc.train;

import java.util.List;
import org.adderc.cpu.parallel.Workers;
import org.adderc.cpu.train.Metric;
import org.adderc.cpu.train.TrainingKernels;
import org.adderc.data.Batch;
import org.adderc.engine.Monitor;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;
import org.adderc.train.layer.BatchNorm;
import org.adderc.train.layer.Learning;
import org.adderc.train.layer.Moments;
import org.adderc.train.loss.Loss;
import org.adderc.train.loss.Teacher;
import org.adderc.train.network.Blocks;
import org.adderc.train.network.Classifier;
import org.adderc.train.network.Export;
import org.adderc.train.network.Network;
import org.adderc.train.network.Trainee;
import org.adderc.train.recipe.Distances;
import org.adderc.train.tape.Buffer;
import org.adderc.train.tape.Shards;
import org.adderc.train.tape.Vectors;

/** A network with its data and its loss: it computes the gradients of any step of a run. */
final class Learner {
  private static final int CALIBRATION_SAMPLES = 512;

  /** A model with large outputs is measured on the few samples that give this many values. */
  private static final long CALIBRATION_VALUES = 1 << 23;

  private static final int FEWEST_CALIBRATION_SAMPLES = 8;

  private final Job job;
  private final Workers workers;
  private final Shards shards;
  private final Batches batches;
  private final Distances distances;
  private final int calibrationSamples;
  private final Loss loss;
  private final Network network;

  Learner(Job job, Shards shards, TrainingKernels kernels, Workers workers, Backend forTeacher) {
    Trainee student = job.cut(job.model());
    this.job = job;
    this.workers = workers;
    this.shards = shards;
    this.batches = new Batches(job.data(), job.settings().run(), shards);
    this.distances = job.settings().distances();
    this.calibrationSamples = calibrationSamples(student);
    Teacher teacher = job.teacher().map(graph -> teacher(graph, student, forTeacher)).orElse(null);
    this.loss = new Loss(student, job.settings().objective(), teacher, shards, kernels.streams());
    this.network =
        new Network(
            student,
            job.termsByLayer(),
            job.normalisation(),
            loss.probes(),
            shards,
            kernels,
            workers);
  }

  private static int calibrationSamples(Trainee student) {
    if (student instanceof Classifier) {
      return CALIBRATION_SAMPLES;
    }
    long values = student.results().stream().mapToLong(result -> result.type().size()).sum();
    return Math.clamp(CALIBRATION_VALUES / values, FEWEST_CALIBRATION_SAMPLES, CALIBRATION_SAMPLES);
  }

  private Teacher teacher(Graph graph, Trainee student, Backend backend) {
    Trainee teacher = job.cut(graph);
    boolean matchesBlocks = job.settings().objective().blockWeight() > 0;
    List<String> blocks =
        matchesBlocks ? Blocks.shared(student, job.termsByLayer().keySet(), teacher) : List.of();
    return new Teacher(teacher, blocks, shards, backend);
  }

  Network network() {
    return network;
  }

  int stepsPerEpoch() {
    return batches.perEpoch();
  }

  /** Measures the model as it came, and gives it the parameters from which training starts. */
  void start(Monitor monitor) {
    int count = batches.covering(calibrationSamples);
    for (int step = 0; step < count; step++) {
      load(step, step == 0 || loss.needsScales());
      network.forward(distances.withP(1));
      network.learningSteps().forEach(Learning::observe);
      loss.observeTargets();
      if (step == 0) {
        warnOfUnlikeBlocks(loss.calibrate(network), monitor);
      }
      monitor.progress("measuring the model", step + 1L, count);
    }
    loss.settle();
    network.thaw();
    network.layers().stream()
        .filter(layer -> job.toConvert().contains(layer.name()))
        .forEach(Initialisation::fromConvolution);
    if (job.settings().run().fromScratch()) {
      Initialisation.randomise(network, job.settings().run().seed());
    }
  }

  /** Leaves the gradients of a step's batch in the parameters, and changes no parameter. */
  BatchMeans computeGradients(long step, long steps) {
    double progress = (double) step / steps;
    Metric.Distance distance = distances.at(progress);
    load(step, true);
    loss.advance(progress);
    network.forward(distance);
    network.backward(distance);
    return new BatchMeans(1, distance.p(), loss.value(), loss.accuracy());
  }

  /** Measures BatchNorm's statistics with the final weights and p, on batches after the run's. */
  List<Moments> measure(long steps, int samples, Monitor monitor) {
    network.norms().forEach(BatchNorm::forgetBatches);
    int count = network.norms().isEmpty() ? 0 : batches.covering(samples);
    for (int step = 0; step < count; step++) {
      load(steps + step, false);
      network.forward(distances.withP(distances.endP()));
      monitor.progress("measuring statistics", step + 1L, count);
    }
    return network.norms().stream().map(BatchNorm::seen).toList();
  }

  Graph export(List<Moments> statistics) {
    List<BatchNorm> norms = network.norms();
    for (int norm = 0; norm < norms.size(); norm++) {
      norms.get(norm).freeze(statistics.get(norm));
    }
    network.prepare(distances.withP(distances.endP()));
    return Export.into(job.model(), network, distances.endP() == 2);
  }

  private void load(long step, boolean withTargets) {
    batches.moveTo(step);
    List<Buffer> inputs = network.inputs();
    workers.forEach(
        shards.count(),
        (_, shard) -> {
          Batch batch = batches.read(shard);
          for (int input = 0; input < inputs.size(); input++) {
            Vectors.read(batch.inputs().get(input), inputs.get(input).values(shard));
          }
          if (withTargets) {
            loss.setTargets(shard, batch);
          }
        });
  }

  private static void warnOfUnlikeBlocks(List<String> blocks, Monitor monitor) {
    if (!blocks.isEmpty()) {
      monitor.warn(
          "%d blocks do not resemble the teacher's blocks of the same names, and are not held to them"
              .formatted(blocks.size()));
    }
  }
}
