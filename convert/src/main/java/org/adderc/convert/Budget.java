package org.adderc.convert;

import java.util.List;
import java.util.OptionalInt;
import org.adderc.convert.fit.Effort;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.passes.convert.LayerSelection.Choice;

/**
 * How many samples and patches a conversion can afford. Time is counted in multiply-adds rather
 * than read from a clock, so that the result is the same on every machine with enough heap.
 */
public final class Budget {
  static final int DEFAULT_SAMPLES = 1024;
  private static final int FEWEST_SAMPLES = 16;
  private static final int SWEEPS = 5;

  private static final int PATCHES_PER_INPUT = 128;
  private static final int FEWEST_PATCHES = 8192;
  private static final int MOST_PATCHES = 32_768;

  /** No budget takes a layer below this many patches. */
  private static final int PATCH_FLOOR = 1024;

  /** Multiply-adds for running both networks over the samples, and for fitting all layers. */
  private static final double RUNNING_WORK = 3e12;

  private static final double FITTING_WORK = 8e12;

  /** Copies of the weights: the CNN's, the fitted ones, and both as the kernels pack them. */
  private static final int WEIGHT_COPIES = 4;

  /** Shares of the heap that the weights leave. The collector needs the rest. */
  private static final double ACTIVATION_SHARE = 0.4;

  private static final double PATCH_SHARE = 0.2;

  private final Workload workload;
  private final double freeHeap;
  private final int samples;
  private final int batches;
  private final int patchLimit;

  /** A number of samples that was asked for is cut to fit the heap, but not to save time. */
  public Budget(
      Workload workload,
      Calibration calibration,
      List<Choice> choices,
      OptionalInt askedSamples,
      long heapBytes,
      Monitor monitor) {
    this.workload = workload;
    this.freeHeap = Math.max(heapBytes / 8, heapBytes - WEIGHT_COPIES * workload.weightBytes());
    this.samples = affordableSamples(calibration, askedSamples, monitor);
    this.batches = calibration.batchesFor(samples);
    this.patchLimit = affordablePatches(choices);
  }

  public int samples() {
    return samples;
  }

  public int batches() {
    return batches;
  }

  Effort effort(Node layer) {
    return new Effort(patches(layer, patchLimit), SWEEPS);
  }

  private int affordableSamples(Calibration calibration, OptionalInt asked, Monitor monitor) {
    int available = calibration.training().size();
    int wanted = Math.min(asked.orElse(DEFAULT_SAMPLES), available);
    if (asked.orElse(0) > available) {
      monitor.warn("calibrating on %d samples, which is all that there are".formatted(available));
    }
    int batchSize = calibration.batchSize();
    double byHeap = batchSize * ACTIVATION_SHARE * freeHeap / (2.0 * workload.peakBytes());
    double byTime = Math.max(FEWEST_SAMPLES, batchSize * RUNNING_WORK / (2 * workload.cost()));
    if (asked.isEmpty() && byTime < Math.min(wanted, byHeap)) {
      return fewer(byTime, wanted, "to save time; --samples asks for more", monitor);
    }
    if (byHeap < wanted) {
      return fewer(byHeap, wanted, "to fit the heap; a larger -Xmx allows more", monitor);
    }
    return wanted;
  }

  private static int fewer(double affordable, int wanted, String why, Monitor monitor) {
    int samples = Math.max(1, (int) affordable);
    if (samples < wanted) {
      monitor.warn("calibrating on %d samples instead of %d, %s".formatted(samples, wanted, why));
    }
    return samples;
  }

  /** The largest limit on every layer's patches under which the whole fit stays in its budget. */
  private int affordablePatches(List<Choice> choices) {
    int limit = MOST_PATCHES;
    while (limit > PATCH_FLOOR && work(choices, limit) > FITTING_WORK) {
      limit = Math.max(PATCH_FLOOR, limit * 7 / 8);
    }
    return limit;
  }

  private double work(List<Choice> choices, int limit) {
    double work = 0;
    for (Choice choice : choices) {
      if (choice.converts() && choice.layer().op() instanceof Op.Layer layer) {
        Effort effort = new Effort(patches(choice.layer(), limit), SWEEPS);
        int filters = filters(choice.layer()) / layer.group();
        work += layer.group() * effort.multiplyAdds(inputs(choice.layer()), filters);
      }
    }
    return work;
  }

  private int patches(Node layer, int limit) {
    long useful = Math.max(FEWEST_PATCHES, (long) PATCHES_PER_INPUT * inputs(layer));
    long available = batches * workload.positions(layer);
    double byHeap = PATCH_SHARE * freeHeap / Effort.bytesPerPatch(inputs(layer), filters(layer));
    long affordable = Math.min(limit, Math.max(PATCH_FLOOR, (long) byHeap));
    return (int) Math.min(affordable, Math.min(useful, available));
  }

  private static int filters(Node layer) {
    return layer.constant(1).dimension(0);
  }

  private static int inputs(Node layer) {
    return layer.constant(1).size() / filters(layer);
  }
}
