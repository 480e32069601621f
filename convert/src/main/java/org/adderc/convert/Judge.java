package org.adderc.convert;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adderc.core.Tensor;
import org.adderc.data.DataSource;
import org.adderc.data.Dataset;
import org.adderc.engine.Evaluator;
import org.adderc.engine.Monitor;
import org.adderc.engine.Score;
import org.adderc.engine.Session;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;

/** Measures a converted model against its CNN, on samples that the fit has not seen. */
public final class Judge {
  /** Multiply-adds for scoring one model, and for comparing the outputs of both. */
  private static final double SCORING_WORK = 4e12;

  private static final double COMPARING_WORK = 5e10;
  private static final int FEWEST_SCORED = 200;
  private static final int FEWEST_COMPARED = 2;
  private static final int MOST_COMPARED = 64;

  /** A loss of accuracy above this is worth a warning. */
  private static final double LARGE_DROP = 0.05;

  /** So is, where there is no accuracy, an output that is wrong by this share of its size. */
  private static final double LARGE_ERROR = 0.5;

  private static final String REMEDIES =
      "calibrate on more real samples (--data, --samples), keep the layers that fit worst"
          + " (--keep), or fine-tune (--epochs)";

  private final Session cnn;
  private final Calibration calibration;
  private final Backend backend;
  private final Monitor monitor;
  private final double sampleCost;
  private final Optional<Dataset> labelled;

  public Judge(
      Graph cnn, Calibration calibration, Workload workload, Backend backend, Monitor monitor) {
    this.cnn = new Session(cnn, backend, monitor);
    this.calibration = calibration;
    this.backend = backend;
    this.monitor = monitor;
    this.sampleCost = workload.cost() / calibration.batchSize();
    this.labelled = Optional.of(calibration.evaluation()).filter(this::canScore).map(this::limit);
  }

  /** The CNN's accuracy, if there are labels for it. */
  Optional<Score> scoreCnn() {
    return scoreOriginal("scoring the CNN");
  }

  /** The same, under the name of a task, for an original that need not be a CNN. */
  public Optional<Score> scoreOriginal(String task) {
    Optional<Score> score = score(cnn, task);
    if (score.isPresent() && calibration.source().filter(DataSource::hasSplits).isEmpty()) {
      Evaluator.warnOfOneSplit(monitor);
    }
    return score;
  }

  Optional<Score> score(Graph converted) {
    return score(converted, "scoring the AdderNet");
  }

  public Optional<Score> score(Graph converted, String task) {
    return score(new Session(converted, backend, monitor), task);
  }

  /** How near each output is to the CNN's. */
  public List<OutputCloseness> compare(Graph converted) {
    Session session = new Session(converted, backend, monitor);
    int affordable = (int) Math.clamp(COMPARING_WORK / sampleCost, FEWEST_COMPARED, MOST_COMPARED);
    int batches = calibration.batchesFor(Math.min(affordable, calibration.evaluation().size()));
    List<OutputCloseness.Sums> sums =
        Stream.generate(OutputCloseness.Sums::new).limit(converted.outputs().size()).toList();
    for (int batch = 0; batch < batches; batch++) {
      Tensor[] inputs = calibration.heldOutBatch(batch).toArray(Tensor[]::new);
      Tensor[] expected = cnn.run(inputs);
      Tensor[] actual = session.run(inputs);
      for (int output = 0; output < expected.length; output++) {
        sums.get(output).add(expected[output], actual[output]);
      }
      monitor.progress("comparing outputs", batch + 1, batches);
    }
    return IntStream.range(0, sums.size())
        .mapToObj(output -> sums.get(output).result(converted.outputs().get(output).name()))
        .toList();
  }

  /** Warns of a large loss of accuracy or, where there is none to measure, of far-off outputs. */
  void warnIfPoor(ConversionResult result, OptionalDouble maxDrop) {
    if (result.scoreBefore().isPresent() && result.scoreAfter().isPresent()) {
      double before = result.scoreBefore().get().top1();
      double after = result.scoreAfter().get().top1();
      String fall = "accuracy fell from %s to %s".formatted(percent(before), percent(after));
      if (maxDrop.isPresent() && 100 * (before - after) > maxDrop.getAsDouble()) {
        monitor.warn(fall + ", which is more than --max-drop: that is decided on training samples");
      } else if (maxDrop.isEmpty() && before - after > LARGE_DROP) {
        monitor.warn(fall + "; limit the loss with --max-drop POINTS, or " + REMEDIES);
      }
      return;
    }
    result.outputs().stream()
        .filter(output -> output.relativeError() > LARGE_ERROR)
        .findFirst()
        .ifPresent(
            output ->
                suggestRemedies(
                    "the output '%s' differs from the CNN's by %s of its size"
                        .formatted(output.name(), percent(output.relativeError()))));
  }

  private void suggestRemedies(String problem) {
    monitor.warn(problem + "; to do better, " + REMEDIES);
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  private Optional<Score> score(Session session, String task) {
    return labelled.map(data -> Evaluator.evaluate(session, data, task, monitor));
  }

  private boolean canScore(Dataset data) {
    if (!data.isLabelled()) {
      return false;
    }
    int batch = calibration.batchSize();
    Tensor output = cnn.run(calibration.heldOutBatch(0).toArray(Tensor[]::new))[0];
    if (!Evaluator.holdsClassScores(output, batch)) {
      return false;
    }
    int classes = output.size() / batch;
    if (data.classCount() > classes) {
      monitor.warn(
          "accuracy is not measured, because the data has %d classes and the model only %d"
              .formatted(data.classCount(), classes));
    }
    return data.classCount() <= classes;
  }

  private Dataset limit(Dataset data) {
    int affordable = (int) Math.max(FEWEST_SCORED, SCORING_WORK / sampleCost);
    if (data.size() <= affordable) {
      return data;
    }
    monitor.warn(
        "measuring accuracy on %d of %d samples, to save time; `adderc eval` takes them all"
            .formatted(affordable, data.size()));
    return data.sample(affordable, 0);
  }
}
