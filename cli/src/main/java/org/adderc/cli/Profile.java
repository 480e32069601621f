package org.adderc.cli;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.adderc.core.Tensor;
import org.adderc.engine.Plan;
import org.adderc.ir.backend.StepTime;

/** The median time of each step of a plan, and of the whole. A device may give no steps. */
record Profile(Timing timing, List<StepTime> steps) {
  static Profile measure(Plan plan, Tensor[] inputs, Duration duration, DoubleConsumer progress) {
    Tensor[] outputs = plan.newOutputs();
    List<List<StepTime>> runs = new ArrayList<>();
    plan.program().warmUp();
    Timing timing =
        Timing.measure(() -> runs.add(plan.program().profile(inputs, outputs)), duration, progress);
    List<List<StepTime>> timed = runs.subList(runs.size() - timing.runs(), runs.size());
    return new Profile(
        timing,
        IntStream.range(0, timed.getLast().size()).mapToObj(step -> median(timed, step)).toList());
  }

  /** With the highest peak that was seen in any run. */
  private static StepTime median(List<List<StepTime>> runs, int step) {
    List<StepTime> sorted =
        runs.stream()
            .map(run -> run.get(step))
            .sorted(Comparator.comparingLong(StepTime::nanos))
            .toList();
    StepTime median = sorted.get(sorted.size() / 2);
    double peak = sorted.stream().mapToDouble(StepTime::peakPairsPerSecond).max().orElseThrow();
    return new StepTime(median.name(), median.kind(), median.pairs(), median.nanos(), peak);
  }

  double kernelMillis() {
    return steps.isEmpty() ? timing.medianMillis() : millis(false);
  }

  double transferMillis() {
    return millis(true);
  }

  private double millis(boolean ofTransfers) {
    return steps.stream()
            .filter(step -> step.kind().equals(StepTime.TRANSFER) == ofTransfers)
            .mapToLong(StepTime::nanos)
            .sum()
        / 1e6;
  }
}
