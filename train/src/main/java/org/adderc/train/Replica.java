package org.adderc.train;

import java.util.List;
import java.util.Map;
import org.adderc.cpu.kernel.Machine;
import org.adderc.cpu.parallel.Workers;
import org.adderc.cpu.train.TrainingKernels;
import org.adderc.engine.Devices;
import org.adderc.engine.Monitor;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;
import org.adderc.train.layer.Moments;
import org.adderc.train.network.Network;
import org.adderc.train.optimiser.Optimiser;
import org.adderc.train.tape.Shards;

/**
 * A network that learns on this machine's threads. Its result depends on the job and the number of
 * threads, and nothing else.
 */
public final class Replica implements Stepper {
  /** How many samples BatchNorm's final statistics are measured on. */
  public static final int STATISTICS_SAMPLES = 4096;

  private final int batch;
  private final Map<String, Integer> terms;
  private final Workers workers;
  private final Backend teacherBackend;
  private final Learner learner;
  private final Optimiser optimiser;

  /** Brings a job that has passed {@link Preflight} to the point before its first step. */
  public Replica(Job job, String device, int threads, Monitor monitor) {
    Shards shards = Shards.of(job.batch(), Devices.threadsUsed(device, threads));
    this.batch = job.batch();
    this.terms = job.termsByLayer();
    this.teacherBackend = Devices.open(device, 1);
    this.workers = new Workers(shards.count());
    try {
      TrainingKernels kernels = kernels(device, shards, monitor);
      this.learner = new Learner(job, shards, kernels, workers, teacherBackend);
      learner.start(monitor);
      Network network = learner.network();
      this.optimiser =
          new Optimiser(network.parameters(), network.layers(), job.settings().descent(), workers);
    } catch (OutOfMemoryError _) {
      close();
      throw Preflight.tooLarge(job);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  @Override
  public int batch() {
    return batch;
  }

  @Override
  public long stepsPerEpoch() {
    return learner.stepsPerEpoch();
  }

  @Override
  public int stepsPerRound() {
    return 1;
  }

  @Override
  public Map<String, Integer> terms() {
    return terms;
  }

  @Override
  public Map<String, float[]> state() {
    return optimiser.state();
  }

  public Optimiser optimiser() {
    return optimiser;
  }

  @Override
  public BatchMeans advance(Steps steps) {
    BatchMeans figures = BatchMeans.NONE;
    for (long step = steps.from(); step < steps.to(); step++) {
      figures = figures.and(learner.computeGradients(step, steps.total()));
      if (!Double.isFinite(figures.loss())) {
        break;
      }
      optimiser.apply(step, steps.total());
    }
    return figures;
  }

  @Override
  public Graph finish(long steps, Monitor monitor) {
    return export(measure(steps, STATISTICS_SAMPLES, monitor));
  }

  /** What each BatchNorm sees in about this many samples, after a run of this many steps. */
  public List<Moments> measure(long steps, int samples, Monitor monitor) {
    return learner.measure(steps, samples, monitor);
  }

  /** The model, with each BatchNorm fixed at its statistics. No step may follow. */
  public Graph export(List<Moments> statistics) {
    return learner.export(statistics);
  }

  @Override
  public void close() {
    workers.close();
    teacherBackend.close();
  }

  private static TrainingKernels kernels(String device, Shards shards, Monitor monitor) {
    if (device.equals(Devices.REFERENCE)) {
      return TrainingKernels.plain();
    }
    if (!Devices.isBuiltIn(device)) {
      monitor.warn(
          "training steps run on the CPU: the device '" + device + "' has no backward kernels");
    }
    Machine.whyScalar()
        .ifPresent(why -> monitor.warn("training runs in slow, plain loops: " + why));
    return TrainingKernels.fastest(shards.count());
  }
}
