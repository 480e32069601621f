package org.adderc.train;

import java.util.concurrent.CancellationException;
import org.adderc.core.AddercException;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Graph;
import org.adderc.train.tape.Vectors;

/** The training loop, with its checkpoints and its progress, wherever the steps are taken. */
public final class Trainer {
  private final Stepper stepper;
  private final Checkpoints checkpoints;
  private final Monitor monitor;

  /** The stepper stays the caller's. */
  public Trainer(Stepper stepper, Checkpoints checkpoints, Monitor monitor) {
    this.stepper = stepper;
    this.checkpoints = checkpoints;
    this.monitor = monitor;
  }

  /** Trains to the end, from the checkpoint if there is one to resume, and returns the model. */
  public Graph train(int epochs) {
    Meter meter = new Meter(stepper.batch());
    long total = epochs * stepper.stepsPerEpoch();
    checkpoints.bindTerms(stepper.terms());
    long done = checkpoints.restore(stepper.state());
    while (done < total) {
      long epoch = done / stepper.stepsPerEpoch() + 1;
      long epochEnd = epoch * stepper.stepsPerEpoch();
      Steps round = new Steps(done, Math.min(done + stepper.stepsPerRound(), epochEnd), total);
      BatchMeans figures = stepper.advance(round);
      done = round.to();
      if (!Double.isFinite(figures.loss())) {
        throw diverged("the loss became " + figures.loss(), done);
      }
      meter.add(epoch, round, figures);
      if (done == epochEnd) {
        save(done);
      }
      report(round, meter);
    }
    return stepper.finish(total, monitor);
  }

  private void report(Steps round, Meter meter) {
    try {
      monitor.progress("training", round.to(), round.total(), meter.figures());
    } catch (CancellationException e) {
      save(round.to());
      monitor.warn(
          "training was stopped. "
              + checkpoints.whatIsKept()
              + " Add TrainOptions.resume to go on.");
      throw e;
    }
  }

  private void save(long done) {
    if (!stepper.state().values().stream().allMatch(Vectors::isFinite)) {
      throw diverged("a weight stopped being a finite number", done);
    }
    checkpoints.save(done, stepper.state());
  }

  private AddercException diverged(String what, long step) {
    return new AddercException(
        "training diverged: %s by step %d. Lower TrainOptions.rate, and check the data for values that are not finite.%n%s"
            .formatted(what, step, checkpoints.whatIsKept()));
  }
}
