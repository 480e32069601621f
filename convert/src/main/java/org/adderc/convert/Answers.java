package org.adderc.convert;

import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.adderc.convert.judge.Drop;
import org.adderc.core.Tensor;
import org.adderc.data.Batch;
import org.adderc.data.Dataset;
import org.adderc.engine.ClassScores;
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
  private final ClassScores scores;
  private final Supplier<Backend> backends;
  private final Monitor monitor;
  private final int[] cnnClasses;
  private final Optional<int[]> labels;

  private Answers(
      Graph cnn, Dataset samples, ClassScores scores, Supplier<Backend> backends, Monitor monitor) {
    this.samples = samples;
    this.scores = scores;
    this.backends = backends;
    this.monitor = monitor;
    this.cnnClasses = classify(cnn);
    this.labels = samples.isLabelled() && labelsFit() ? Optional.of(labels()) : Optional.empty();
  }

  /** Empty unless the model is a classifier. */
  static Optional<Answers> of(
      Graph cnn, Calibration heldOut, Supplier<Backend> backends, Monitor monitor) {
    return ClassScores.of(cnn, heldOut.training())
        .map(scores -> new Answers(cnn, heldOut.training(), scores, backends, monitor))
        .filter(answers -> answers.labels.isPresent() || isPlainlyAClassifier(cnn, answers.scores));
  }

  /**
   * Only labels tell a single logit from a measurement, whose sign would never change, or the
   * scores that matter from a side branch after a mask.
   */
  private static boolean isPlainlyAClassifier(Graph cnn, ClassScores scores) {
    boolean followsAMap =
        cnn.outputs().stream().limit(scores.output()).anyMatch(output -> output.type().rank() > 2);
    return (scores.width() > 1 || scores.isProbability()) && !followsAMap;
  }

  /** Against labels that the CNN does not get right, no conversion would lose anything. */
  private boolean labelsFit() {
    long correct =
        IntStream.range(0, samples.size())
            .filter(at -> cnnClasses[at] == samples.label(at))
            .count();
    boolean fit =
        samples.classCount() <= scores.classes()
            && !new Score((int) correct, samples.size(), scores.classes()).isNearChance();
    if (!fit) {
      monitor.warn(
          "the labels of %s do not match the model's classes, so ConvertOptions.maxDrop limits the disagreement with the CNN"
              .formatted(samples));
    }
    return fit;
  }

  /** What a model loses against the CNN. Without labels, the CNN's answers count as right. */
  Drop dropOf(Graph converted) {
    return Drop.between(cnnClasses, classify(converted), labels.orElse(cnnClasses));
  }

  private int[] labels() {
    return IntStream.range(0, samples.size()).map(samples::label).toArray();
  }

  private int[] classify(Graph model) {
    int[] classes = new int[samples.size()];
    int batchSize = Evaluator.batchSize(samples);
    try (Backend backend = backends.get()) {
      Session session = new Session(model, backend, monitor.withoutWarnings());
      for (int from = 0; from < classes.length; from += batchSize) {
        Batch batch = samples.range(from, Math.min(from + batchSize, classes.length));
        Tensor[] outputs = session.run(batch.inputs().toArray(Tensor[]::new));
        for (int row = 0; row < batch.size(); row++) {
          classes[from + row] = scores.best(outputs, row);
        }
        monitor.progress(TASK, from + batch.size(), classes.length);
      }
    }
    return classes;
  }
}
