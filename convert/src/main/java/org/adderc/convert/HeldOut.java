package org.adderc.convert;

import java.util.Optional;
import java.util.function.Supplier;
import org.adderc.convert.judge.Stakes;
import org.adderc.convert.judge.Yardstick;
import org.adderc.engine.ClassScores;
import org.adderc.engine.Devices;
import org.adderc.engine.Monitor;
import org.adderc.engine.closeness.OutputCloseness;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;

/** Training samples that the fit does not see, on which a conversion's loss is estimated. */
final class HeldOut implements AutoCloseable {

  /** Multiply-adds for weighing all of a model's layers. */
  private static final double WEIGHING_WORK = 3e11;

  private static final int FEWEST_WEIGHED = 8;
  private static final int MOST_WEIGHED = 64;

  private final Calibration samples;
  private final double sampleCost;
  private final Optional<Answers> answers;
  private final Yardstick yardstick;
  private final Stakes stakes;

  HeldOut(
      Graph cnn,
      Calibration samples,
      Workload workload,
      ConversionRequest request,
      Monitor monitor) {
    this.samples = samples;
    this.sampleCost = workload.cost() / samples.batchSize();
    Supplier<Backend> cpu = () -> Devices.open(Devices.CPU, request.threads());
    this.answers =
        request.maxDrop().isPresent() ? Answers.of(cnn, samples, cpu, monitor) : Optional.empty();
    this.yardstick =
        new Yardstick(
            cnn,
            SampleSplit.comparedBatches(samples),
            samples::batch,
            cpu,
            monitor.withoutWarnings());
    this.stakes =
        ClassScores.of(cnn, samples.training())
            .filter(scores -> scores.width() > 1 && samples.source().isPresent())
            .map(
                scores ->
                    Stakes.ofClassifier(yardstick.confidence(scores.output(), scores.width())))
            .orElse(Stakes.USUAL);
  }

  Stakes stakes() {
    return stakes;
  }

  int size() {
    return samples.training().size();
  }

  /**
   * The percentage points that a model loses. They are counted where a classifier has to keep to a
   * limit, and otherwise estimated from the outputs.
   */
  double pointsLost(Graph model) {
    if (answers.isPresent()) {
      return answers.get().dropOf(model).cautiousPoints();
    }
    return stakes.points(OutputCloseness.harm(yardstick.compare(model)));
  }

  /** The harm to a model's outputs, on as many samples as are affordable for one of so many. */
  double roughHarm(Graph model, int models) {
    int wanted =
        (int) Math.clamp(WEIGHING_WORK / models / sampleCost, FEWEST_WEIGHED, MOST_WEIGHED);
    return OutputCloseness.harm(yardstick.compareQuickly(model, samples.batchesFor(wanted)));
  }

  @Override
  public void close() {
    yardstick.close();
  }
}
