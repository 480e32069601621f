package org.adderc.convert;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.adderc.convert.judge.Drop;
import org.adderc.core.Tensor;
import org.adderc.data.Batch;
import org.adderc.data.Dataset;
import org.adderc.engine.Evaluator;
import org.adderc.engine.Monitor;
import org.adderc.engine.Score;
import org.adderc.engine.Session;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;

/** A classifier's answers on held-out samples, and the right ones. */
final class Answers {
  private static final String TASK = "checking the accuracy";

  private final Dataset samples;
  private final Supplier<Backend> backends;
  private final Monitor monitor;
  private final int[] cnnClasses;
  private final int[] rightClasses;

  private Answers(
      Graph cnn, Calibration heldOut, int classes, Supplier<Backend> backends, Monitor monitor) {
    this.samples = heldOut.training();
    this.backends = backends;
    this.monitor = monitor;
    this.cnnClasses = classify(cnn);
    this.rightClasses = samples.isLabelled() && labelsFit(heldOut, classes) ? labels() : cnnClasses;
  }

  /** Empty unless the model is a classifier. */
  static Optional<Answers> of(
      Graph cnn, Calibration heldOut, Supplier<Backend> backends, Monitor monitor) {
    Tensor scores;
    try (Backend backend = backends.get()) {
      scores = new Session(cnn, backend, monitor).run(heldOut.batch(0).toArray(Tensor[]::new))[0];
    }
    int batch = heldOut.batchSize();
    return Evaluator.holdsClassScores(scores, batch)
        ? Optional.of(new Answers(cnn, heldOut, scores.size() / batch, backends, monitor))
        : Optional.empty();
  }

  /** Against labels that the CNN does not get right, no conversion would lose anything. */
  private boolean labelsFit(Calibration calibration, int classes) {
    long correct =
        IntStream.range(0, samples.size())
            .filter(at -> cnnClasses[at] == samples.label(at))
            .count();
    boolean fit =
        samples.classCount() <= classes
            && calibration.source().filter(data -> data.namesFewerClassesThan(classes)).isEmpty()
            && !new Score((int) correct, samples.size(), classes).isNearChance();
    if (!fit) {
      monitor.warn(
          "the labels of %s do not match the model's classes, so ConvertOptions.maxDrop limits the disagreement with the CNN"
              .formatted(samples));
    }
    return fit;
  }

  /** What a model loses against the CNN. Without labels, the CNN's answers count as right. */
  Drop dropOf(Graph converted) {
    return Drop.between(cnnClasses, classify(converted), rightClasses);
  }

  private int[] labels() {
    int[] labels = new int[samples.size()];
    Arrays.setAll(labels, samples::label);
    return labels;
  }

  private int[] classify(Graph model) {
    int[] classes = new int[samples.size()];
    int batchSize = Evaluator.batchSize(samples);
    try (Backend backend = backends.get()) {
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
