package org.adderc.convert;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.adderc.core.AddercException;
import org.adderc.core.Tensor;
import org.adderc.core.UnsupportedModelException;
import org.adderc.data.Batch;
import org.adderc.data.Dataset;
import org.adderc.engine.Devices;
import org.adderc.engine.Evaluator;
import org.adderc.engine.Monitor;
import org.adderc.engine.Score;
import org.adderc.engine.Session;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;

/** Training samples that the fit does not see, on which a conversion's loss is estimated. */
final class HeldOut {
  private static final String TASK = "checking the accuracy";

  /** Multiply-adds for one estimate. */
  private static final double WORK = 1e12;

  private static final int FEWEST_AFFORDED = 500;
  static final int MOST_SAMPLES = 5000;
  private static final int PROBE_BATCHES = 4;

  private final int threads;
  private final Monitor monitor;
  private final Dataset samples;
  private final Calibration remainder;
  private final int[] cnnClasses;
  private final int[] rightClasses;

  /** Takes what the fit does not need, and at least half of a small training split. */
  HeldOut(
      Graph cnn,
      Calibration calibration,
      Workload workload,
      ConversionRequest request,
      Monitor monitor) {
    this.threads = request.threads();
    this.monitor = monitor;
    Dataset training = calibration.training();
    if (training.size() < 2) {
      throw new AddercException(
          training + " has one sample, and --max-drop holds some out; give a few thousand");
    }
    int spare = training.size() - request.samples().orElse(Budget.DEFAULT_SAMPLES);
    double affordable = WORK * calibration.batchSize() / workload.cost();
    int count =
        Math.min(
            Math.max(spare, training.size() / 2),
            (int) Math.clamp(affordable, FEWEST_AFFORDED, MOST_SAMPLES));
    int[] order = training.shuffledIndices(request.seed());
    int first = order.length - count;
    this.samples = training.subset(Arrays.copyOfRange(order, first, order.length));
    this.remainder = calibration.learningFrom(Arrays.copyOf(order, first), request.seed());
    int classes = classCount(cnn, request);
    this.cnnClasses = classify(cnn);
    this.rightClasses =
        samples.isLabelled() && labelsFit(calibration, classes) ? labels() : cnnClasses;
  }

  /** Against labels that the CNN does not get right, no conversion would lose anything. */
  private boolean labelsFit(Calibration calibration, int classes) {
    long correct =
        IntStream.range(0, size()).filter(at -> cnnClasses[at] == samples.label(at)).count();
    boolean fit =
        samples.classCount() <= classes
            && calibration.source().filter(data -> data.namesFewerClassesThan(classes)).isEmpty()
            && !new Score((int) correct, size(), classes).isNearChance();
    if (!fit) {
      monitor.warn(
          "the labels of %s do not match the model's classes, so --max-drop limits the disagreement with the CNN"
              .formatted(samples));
    }
    return fit;
  }

  /** The calibration without these samples. */
  Calibration remainder() {
    return remainder;
  }

  int size() {
    return samples.size();
  }

  /** What a model loses against the CNN. Without labels, the CNN's answers count as right. */
  Drop dropOf(Graph converted) {
    return Drop.between(cnnClasses, classify(converted), rightClasses);
  }

  /** The squared relative error of a model's scores, on the first few samples. */
  double errorOf(Graph changed, Tensor cnnScores) {
    OutputCloseness.Sums sums = new OutputCloseness.Sums();
    sums.add(cnnScores, firstScores(changed));
    return Math.pow(sums.result("").relativeError(), 2);
  }

  /** A model's scores for the samples that {@link #errorOf} takes. */
  Tensor firstScores(Graph model) {
    Batch batch = samples.range(0, probeSize());
    try (Backend backend = Devices.open(Devices.CPU, threads)) {
      return new Session(model, backend, monitor).run(batch.inputs().toArray(Tensor[]::new))[0];
    }
  }

  private int probeSize() {
    return Math.min(PROBE_BATCHES * Evaluator.batchSize(samples), samples.size());
  }

  private int classCount(Graph cnn, ConversionRequest request) {
    Tensor scores = firstScores(cnn);
    int batch = probeSize();
    if (!Evaluator.holdsClassScores(scores, batch)) {
      throw new UnsupportedModelException(
          "--max-drop needs a classifier, but the first output of %s for %d samples is %s; choose layers with --keep"
              .formatted(request.source(), batch, scores));
    }
    return scores.size() / batch;
  }

  private int[] labels() {
    int[] labels = new int[samples.size()];
    Arrays.setAll(labels, samples::label);
    return labels;
  }

  /** Each model gets a back end of its own, so that its packed weights are freed with it. */
  private int[] classify(Graph model) {
    int[] classes = new int[samples.size()];
    int batchSize = Evaluator.batchSize(samples);
    try (Backend backend = Devices.open(Devices.CPU, threads)) {
      Session session = new Session(model, backend, monitor);
      for (int from = 0; from < classes.length; from += batchSize) {
        Batch batch = samples.range(from, Math.min(from + batchSize, classes.length));
        Tensor scores = session.run(batch.inputs().toArray(Tensor[]::new))[0];
        int width = scores.size() / batch.size();
        for (int row = 0; row < batch.size(); row++) {
          classes[from + row] = Evaluator.bestClass(scores, row * width, width);
        }
        monitor.progress(TASK, from + batch.size(), classes.length);
      }
    }
    return classes;
  }
}
