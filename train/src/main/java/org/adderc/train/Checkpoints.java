package org.adderc.train;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.adderc.core.AddercException;
import org.adderc.core.InvalidDataException;
import org.adderc.engine.Monitor;
import org.adderc.ir.io.Names;
import org.adderc.train.layer.LayerStep;
import org.jspecify.annotations.Nullable;

/** The file in which one run keeps its latest checkpoint. */
public final class Checkpoints {
  private final Path file;
  private final Map<String, String> identity;
  private @Nullable Checkpoint toRestore;
  private Map<String, Integer> terms = Map.of();
  private long savedStep;

  private Checkpoints(Path file, Map<String, String> identity) {
    this.file = file;
    this.identity = identity;
  }

  /**
   * Claims a file for a run, which never replaces another run's. To resume, it reads the file at
   * once, so that a wrong one is refused before any long work.
   *
   * @param identity what decides the run's result, by name
   */
  public static Checkpoints open(
      Path file, Map<String, String> identity, boolean resume, Monitor monitor) {
    Checkpoints checkpoints = new Checkpoints(file, identity);
    if (!Files.exists(file)) {
      if (resume) {
        monitor.warn("there is no checkpoint %s yet, so training starts afresh".formatted(file));
      }
    } else if (!Checkpoint.isCheckpoint(file)) {
      throw new AddercException(
          "%s is not an adderc checkpoint; name another file with TrainOptions.checkpoint"
              .formatted(file));
    } else if (resume) {
      checkpoints.toRestore = checkpoints.requireSameRun(Checkpoint.read(file));
    } else {
      throw new AddercException(
          "the checkpoint %s exists. Add TrainOptions.resume to go on from it, or delete it to start again."
              .formatted(file));
    }
    return checkpoints;
  }

  /**
   * The terms that a resumed run began with, and must be given again: their number for each of its
   * adder layers, by the layer's name. A layer that is not listed stayed a convolution. The one
   * exception is a checkpoint from before there were terms, whose map is empty, and whose adder
   * layers all have one. Ask before training starts; the {@link Trainer} stores them by itself.
   *
   * @return nothing if the run starts afresh
   */
  public Optional<Map<String, Integer>> resumedTerms() {
    return Optional.ofNullable(toRestore).map(checkpoint -> Map.copyOf(checkpoint.terms()));
  }

  /** The weights that a resumed run's layer has come to, if it has so many. */
  public Optional<float[]> resumedWeights(String layer, int count) {
    return Optional.ofNullable(toRestore)
        .map(Checkpoint::state)
        .flatMap(state -> Optional.ofNullable(state.get(LayerStep.weightsName(layer))))
        .filter(weights -> weights.length == count);
  }

  /** Sets the terms that checkpoints will hold, and refuses to resume a run that had others. */
  void bindTerms(Map<String, Integer> ofRun) {
    Map<String, Integer> saved = resumedTerms().orElse(ofRun);
    if (!saved.isEmpty() && !saved.keySet().equals(ofRun.keySet())) {
      throw otherRun("other layers were its adder layers");
    }
    ofRun.forEach(
        (layer, count) -> {
          int before = saved.getOrDefault(layer, 1);
          if (before != count) {
            throw otherRun(
                "the number of terms of its layer %s is %d, not %d"
                    .formatted(Names.quoted(layer), before, count));
          }
        });
    terms = ofRun;
  }

  /** Fills a run's arrays from the checkpoint, if there is one, and returns the steps taken. */
  long restore(Map<String, float[]> state) {
    Checkpoint checkpoint = toRestore;
    if (checkpoint == null) {
      return 0;
    }
    for (Map.Entry<String, float[]> entry : state.entrySet()) {
      float[] saved = checkpoint.state().get(entry.getKey());
      if (saved == null || saved.length != entry.getValue().length) {
        throw otherRun("it does not hold the parameter " + Names.quoted(entry.getKey()));
      }
      System.arraycopy(saved, 0, entry.getValue(), 0, saved.length);
    }
    toRestore = null;
    savedStep = checkpoint.step();
    return savedStep;
  }

  void save(long step, Map<String, float[]> state) {
    // An interrupt is one way to cancel, and it would close the channel that is being written.
    boolean interrupted = Thread.interrupted();
    try {
      new Checkpoint(identity, terms, step, state).write(file);
      savedStep = step;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** A sentence on what a run that stops now leaves behind. */
  String whatIsKept() {
    return savedStep == 0
        ? "No checkpoint had been written."
        : "The checkpoint %s holds the state after step %d.".formatted(file, savedStep);
  }

  private Checkpoint requireSameRun(Checkpoint checkpoint) {
    Set<String> keys = new LinkedHashSet<>(identity.keySet());
    keys.addAll(checkpoint.identity().keySet());
    for (String key : keys) {
      String saved = checkpoint.identity().getOrDefault(key, "none");
      String current = identity.getOrDefault(key, "none");
      if (!Objects.equals(saved, current)) {
        throw otherRun(Names.printable("its %s is %s, not %s".formatted(key, saved, current)));
      }
    }
    return checkpoint;
  }

  private InvalidDataException otherRun(String difference) {
    return new InvalidDataException(
        "the checkpoint %s is of another run: %s. Repeat that run's command, or delete it."
            .formatted(file, difference));
  }
}
