package org.adderc.train;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.adderc.engine.Devices;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Graph;

/** Trains jobs against one checkpoint file, and remembers what they report. */
final class Runs implements Monitor {
  final Path checkpoint;
  final List<String> warnings = new ArrayList<>();
  final List<Map<String, Double>> figures = new ArrayList<>();

  /** The step after which the run is cancelled. */
  long cancelAfter = -1;

  Venue venue = Venue.LOCAL;

  Runs(Path folder) {
    this.checkpoint = folder.resolve("run.checkpoint");
  }

  Graph train(Job job, int threads, boolean resume) {
    venue.check(job);
    if (!resume) {
      deleteCheckpoint();
    }
    Checkpoints checkpoints = Checkpoints.open(checkpoint, Map.of(), resume, this);
    try (Stepper stepper = venue.open(job, Devices.CPU, threads, this)) {
      return new Trainer(stepper, checkpoints, this).train(job.settings().run().epochs());
    }
  }

  private void deleteCheckpoint() {
    try {
      Files.deleteIfExists(checkpoint);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void progress(String task, long done, long total, Map<String, Double> reported) {
    if (task.equals("training")) {
      figures.add(reported);
      if (done == cancelAfter) {
        throw new CancellationException();
      }
    }
  }

  @Override
  public void warn(String sentence) {
    warnings.add(sentence);
  }
}
