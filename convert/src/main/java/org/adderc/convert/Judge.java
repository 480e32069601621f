package org.adderc.convert;

import java.util.List;
import java.util.Optional;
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

  private final Session cnn;
  private final Calibration calibration;
  private final Purpose purpose;
  private final Backend backend;
  private final Monitor monitor;
  private final double sampleCost;
  private final Optional<Dataset> labelled;

  public Judge(
      Graph cnn, Calibration calibration, Purpose purpose, Backend backend, Monitor monitor) {
    this.cnn = new Session(cnn, backend, monitor);
    this.calibration = calibration;
    this.purpose = purpose;
    this.backend = backend;
    this.monitor = monitor;
    this.sampleCost = new Workload(cnn, calibration).cost() / calibration.batchSize();
    this.labelled = Optional.of(calibration.evaluation()).filter(this::canScore).map(this::limit);
  }

  /** The original's accuracy, if there are labels for it. */
  public Optional<Score> scoreOriginal() {
    return score(cnn, "scoring " + purpose.original);
  }

  /**
   * Scores the result, and compares its outputs with the original's where it should follow them.
   */
  public Verdict measure(Graph result, Optional<Score> scoreBefore) {
    Optional<Score> score =
        score(new Session(result, backend, monitor), "scoring " + purpose.result);
    if (score.isPresent() && calibration.source().filter(DataSource::hasSplits).isEmpty()) {
      Evaluator.warnOfOneSplit(monitor);
    }
    return new Verdict(
        scoreBefore, score, purpose == Purpose.TRAIN_AS_IT_IS ? List.of() : compare(result));
  }

  /** How near each output is to the CNN's. */
  private List<OutputCloseness> compare(Graph converted) {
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
    if (data.size() <= affordable || purpose == Purpose.TRAIN_AS_IT_IS) {
      return data;
    }
    monitor.warn(
        "measuring accuracy on %d of %d samples, to save time; `adderc eval` takes them all"
            .formatted(affordable, data.size()));
    return data.sample(affordable, 0);
  }
}
