package org.adderc.convert;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.adderc.convert.judge.Yardstick;
import org.adderc.data.DataSource;
import org.adderc.data.Dataset;
import org.adderc.engine.ClassScores;
import org.adderc.engine.Evaluator;
import org.adderc.engine.Monitor;
import org.adderc.engine.Score;
import org.adderc.engine.Session;
import org.adderc.engine.closeness.OutputCloseness;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;

/** Measures a converted model against its CNN, on samples that the fit has not seen. */
public final class Judge {
  /** Multiply-adds for scoring one model, and for comparing the outputs of both. */
  private static final double SCORING_WORK = 4e12;

  private static final double COMPARING_WORK = 1e11;
  private static final int FEWEST_SCORED = 200;
  private static final int FEWEST_COMPARED = 8;
  private static final int MOST_COMPARED = 256;

  private final Graph original;
  private final Calibration calibration;
  private final Purpose purpose;
  private final Supplier<Backend> backends;
  private final Monitor monitor;
  private final double sampleCost;
  private final Optional<Dataset> labelled;

  /** Each model gets a back end of its own, so that no two are packed in memory at once. */
  public Judge(
      Graph original,
      Calibration calibration,
      Purpose purpose,
      Supplier<Backend> backends,
      Monitor monitor) {
    this.original = original;
    this.calibration = calibration;
    this.purpose = purpose;
    this.backends = backends;
    this.monitor = monitor;
    this.sampleCost = new Workload(original, calibration).cost() / calibration.batchSize();
    this.labelled = Optional.of(calibration.evaluation()).filter(this::canScore).map(this::limit);
  }

  /** The original's accuracy, if there are labels of the classes that it knows. */
  public Optional<Score> scoreOriginal() {
    return calibration.labelling().isNew()
        ? Optional.empty()
        : score(original, "scoring " + purpose.original);
  }

  /**
   * Scores the result, and compares its outputs with the original's where it should follow them.
   */
  public Verdict measure(Graph result, Optional<Score> scoreBefore) {
    Optional<Score> score = score(result, "scoring " + purpose.result);
    if (score.isPresent() && calibration.source().filter(DataSource::hasSplits).isEmpty()) {
      Evaluator.warnOfOneSplit(monitor);
    }
    return new Verdict(
        scoreBefore, score, purpose == Purpose.TRAIN_AS_IT_IS ? List.of() : compare(result));
  }

  /** How near each output is to the CNN's. */
  private List<OutputCloseness> compare(Graph converted) {

    int affordable = (int) Math.clamp(COMPARING_WORK / sampleCost, FEWEST_COMPARED, MOST_COMPARED);
    int batches = calibration.batchesFor(Math.min(affordable, calibration.evaluation().size()));
    try (Yardstick yardstick =
        new Yardstick(original, batches, calibration::heldOutBatch, backends, monitor)) {
      return yardstick.compare(converted);
    }
  }

  private Optional<Score> score(Graph model, String task) {
    return labelled.map(
        data -> run(model, session -> Evaluator.evaluate(session, data, task, monitor)));
  }

  private <T> T run(Graph model, Function<Session, T> work) {
    try (Backend backend = backends.get()) {
      return work.apply(new Session(model, backend, monitor));
    }
  }

  private boolean canScore(Dataset data) {
    if (!data.isLabelled()) {
      return false;
    }
    int classes = ClassScores.of(original, data).orElseThrow().classes();
    if (data.classCount() > classes) {
      monitor.warn(
          "accuracy is not measured, because the data has %d classes and the model only %d"
              .formatted(data.classCount(), classes));
    }
    return data.classCount() <= classes;
  }

  private Dataset limit(Dataset data) {
    int affordable = (int) Math.max(FEWEST_SCORED, SCORING_WORK / sampleCost);
    if (data.size() <= affordable || purpose == Purpose.TRAIN_AS_IT_IS) {
      return data;
    }
    monitor.warn(
        "measuring accuracy on %d of %d samples, to save time; Model.evaluate takes them all"
            .formatted(affordable, data.size()));
    return data.sample(affordable, 0);
  }
}
