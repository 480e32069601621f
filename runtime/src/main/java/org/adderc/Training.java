package org.adderc;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.adderc.engine.Score;
import org.adderc.runtime.course.Brief;
import org.adderc.runtime.course.Draft;
import org.adderc.runtime.course.Tuition;

/** What a training run did, and how good its result is. Instances are immutable. */
public final class Training {
  private final Path output;
  private final int epochs;
  private final int samples;
  private final Optional<Score> scoreBefore;
  private final Optional<Score> scoreAfter;
  private final Optional<Conversion> conversion;
  private final List<String> warnings;

  Training(Path output, Brief brief, Draft result, List<String> warnings) {
    Tuition tuition = brief.tuition().orElseThrow();
    this.output = output;
    this.epochs = tuition.epochs();
    this.samples = Math.toIntExact(tuition.samples());
    this.scoreBefore = result.verdict().scoreBefore().filter(_ -> tuition.keepsWeights());
    this.scoreAfter = result.verdict().scoreAfter();
    this.conversion =
        brief.converts()
            ? Optional.of(new Conversion(output, brief, result, warnings))
            : Optional.empty();
    this.warnings = List.copyOf(warnings);
  }

  /** Returns the file that was written. */
  public Path output() {
    return output;
  }

  /** Returns the number of passes over the data. */
  public int epochs() {
    return epochs;
  }

  /** Returns the number of samples that were learnt from. */
  public int samples() {
    return samples;
  }

  /**
   * Returns the top-1 accuracy, as a fraction, of the model as it came. It is empty without labels,
   * and for a run from scratch.
   */
  public OptionalDouble accuracyBefore() {
    return scoreBefore.stream().mapToDouble(Score::top1).findFirst();
  }

  /** Returns the trained model's top-1 accuracy: on the test split, if the data has splits. */
  public OptionalDouble accuracyAfter() {
    return scoreAfter.stream().mapToDouble(Score::top1).findFirst();
  }

  /** Returns the number of samples behind the accuracies; 0 if there are none. */
  public int evaluatedSamples() {
    return scoreAfter.map(Score::samples).orElse(0);
  }

  /** Returns what became of each layer, if the model came as a CNN and was converted. */
  public Optional<Conversion> conversion() {
    return conversion;
  }

  /** Returns the warnings that the listener was given. */
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public String toString() {
    return "%s: %d epochs on %d samples".formatted(output, epochs, samples);
  }
}
