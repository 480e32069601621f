package org.adderc.convert;

import java.util.List;
import java.util.OptionalInt;
import org.adderc.convert.fit.Effort;
import org.adderc.convert.walk.Spill;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.passes.convert.LayerSelection.Choice;

/**
 * How many samples and patches a conversion can afford. Time is counted in multiply-adds rather
 * than read from a clock, so that the result is the same on every machine with enough room.
 */
final class Budget {
  static final int DEFAULT_SAMPLES = 1024;

  private static final int FEWEST_SAMPLES = 16;
  private static final int SWEEPS = 3;
  private static final int PATCHES_PER_INPUT = 64;
  private static final int FEWEST_PATCHES = 8192;
  private static final int MOST_PATCHES = 16_384;

  /** No budget takes a layer below this many patches. */
  private static final int PATCH_FLOOR = 1024;

  /** With fewer patches for each input than this, one sweep finds all that is not chance. */
  private static final int SCARCE_PATCHES = 4;

  private static final double DAMPING = 0.01;

  /** Made-up samples are unlike real ones, so a fit to them leans more on the CNN's weights. */
  private static final double SYNTHETIC_DAMPING = 0.05;

  /** Layers are weighed on a part of the samples and of the patches. */
  private static final int WEIGHING_PARTS = 4;

  private static final int FEWEST_WEIGHING_SAMPLES = 64;

  /** Multiply-adds for running both networks over the samples, and for fitting all layers. */
  private static final double RUNNING_WORK = 3e12;

  private static final double FITTING_WORK = 3e12;

  /** The CNN's weights are held as they are, as fitted, and as the kernels pack a part of them. */
  private static final int WEIGHT_COPIES = 3;

  /** The share that patches may take of the heap that the weights leave, and the most bytes. */
  private static final double PATCH_SHARE = 0.4;

  private static final long MOST_PATCH_BYTES = 640L << 20;

  /** The share of the heap for weights of all kinds, and of the free disk for activations. */
  private static final double WEIGHT_SHARE = 0.8;

  private static final double DISK_SHARE = 0.5;

  /** The bytes that a conversion has: the largest heap, and the free space for temporary files. */
  record Room(long heap, long disk) {
    static Room ofMachine() {
      return new Room(Runtime.getRuntime().maxMemory(), Spill.folder().toFile().getUsableSpace());
    }
  }

  private final Workload workload;
  private final Room room;
  private final boolean synthetic;
  private final int samples;
  private final int batches;
  private final int weighingBatches;
  private final int patchLimit;

  /** A number of samples that was asked for is cut to fit the disk, but not to save time. */
  Budget(
      Workload workload,
      Calibration calibration,
      List<Choice> choices,
      OptionalInt askedSamples,
      Room room,
      Monitor monitor) {
    this.workload = workload;
    this.room = room;
    this.synthetic = calibration.source().isEmpty();
    this.samples = affordableSamples(calibration, askedSamples, monitor);
    this.batches = calibration.batchesFor(samples);
    int weighed = Math.max(FEWEST_WEIGHING_SAMPLES, samples / WEIGHING_PARTS);
    this.weighingBatches = Math.min(batches, calibration.batchesFor(weighed));
    this.patchLimit = affordablePatches(choices);
  }

  int samples() {
    return samples;
  }

  int batches() {
    return batches;
  }

  int weighingBatches() {
    return weighingBatches;
  }

  Effort effort(Node layer) {
    return effort(layer, patchLimit);
  }

  Effort weighingEffort(Node layer) {
    Effort full = effort(layer);
    int patches = Math.min(full.patches(), Math.max(PATCH_FLOOR, full.patches() / WEIGHING_PARTS));
    return new Effort(patches, 0, full.damping());
  }

  /** What adder weights may take while fits are compared: the best, the latest, and that packed. */
  long adderWeightBytes() {
    return (long) (WEIGHT_SHARE * room.heap() - workload.weightBytes()) / WEIGHT_COPIES;
  }

  /** The most terms with which any layer fits the heap. */
  int mostTermsToWeigh() {
    return Math.clamp(
        adderWeightBytes() / Math.max(1, workload.weightBytes()), 1, Op.AdderConv.MOST_TERMS);
  }

  private int affordableSamples(Calibration calibration, OptionalInt asked, Monitor monitor) {
    int available = calibration.training().size();
    int wanted = Math.min(asked.orElse(DEFAULT_SAMPLES), available);
    if (asked.orElse(0) > available) {
      monitor.warn(
          "calibrating on %d samples, which is all that there are to fit on".formatted(available));
    }
    int batchSize = calibration.batchSize();
    double bytes = Math.max(DISK_SHARE * room.disk(), (double) Spill.heapAllowance(room.heap()));
    double byRoom = batchSize * bytes / (2.0 * workload.peakBytes());
    double byTime = Math.max(FEWEST_SAMPLES, batchSize * RUNNING_WORK / (2 * workload.cost()));
    if (asked.isEmpty() && byTime < Math.min(wanted, byRoom)) {
      return fewer(byTime, wanted, "to save time; ConvertOptions.samples asks for more", monitor);
    }
    if (byRoom < wanted) {
      String why =
          "to fit the free space in %s; -Djava.io.tmpdir names another folder"
              .formatted(Spill.folder());
      return fewer(byRoom, wanted, why, monitor);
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
      if (choice.converts()) {
        Node layer = choice.layer();
        work +=
            groups(layer)
                * effort(layer, limit).multiplyAdds(inputs(layer), filters(layer) / groups(layer));
      }
    }
    return work;
  }

  private Effort effort(Node layer, int limit) {
    int patches = patches(layer, limit);
    boolean scarce = patches < SCARCE_PATCHES * (long) inputs(layer);
    int sweeps = synthetic || scarce ? 1 : SWEEPS;
    return new Effort(patches, sweeps, synthetic ? SYNTHETIC_DAMPING : DAMPING);
  }

  private int patches(Node layer, int limit) {
    long useful = Math.max(FEWEST_PATCHES, (long) PATCHES_PER_INPUT * inputs(layer));
    long available = batches * workload.positions(layer);
    double freeHeap =
        Math.max(room.heap() / 8, room.heap() - WEIGHT_COPIES * workload.weightBytes());
    double bytes = Math.min(MOST_PATCH_BYTES, PATCH_SHARE * freeHeap);
    double byHeap = bytes / Effort.bytesPerPatch(inputs(layer) * groups(layer), filters(layer));
    long affordable = Math.min(limit, Math.max(PATCH_FLOOR, (long) byHeap));
    return (int) Math.min(affordable, Math.min(useful, available));
  }

  private static int groups(Node layer) {
    return ((Op.Layer) layer.op()).group();
  }

  private static int filters(Node layer) {
    return layer.constant(1).dimension(0);
  }

  private static int inputs(Node layer) {
    return layer.constant(1).size() / filters(layer);
  }
}
