package org.adderc.runtime.course;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.adderc.convert.ConversionRequest;
import org.adderc.core.AddercException;
import org.adderc.data.DataSource;
import org.adderc.engine.Labelling.Unmatched;
import org.adderc.engine.Monitor;
import org.adderc.runtime.files.Outputs;
import org.adderc.train.recipe.Choices;
import org.adderc.train.recipe.Recipe;
import org.adderc.train.recipe.Setting;

/**
 * What to train, and how.
 *
 * @param conversion names the model and the data, and says how a CNN is converted
 * @param chosenRecipe empty to let the rest of the request decide
 * @param noAdder whether a CNN is trained as it is
 */
public record TrainingRequest(
    ConversionRequest conversion,
    String device,
    Optional<Recipe> chosenRecipe,
    Choices choices,
    Optional<Path> teacher,
    boolean noAdder,
    Path checkpoint,
    boolean keepsCheckpoint,
    boolean resume) {

  public TrainingRequest withData(DataSource data) {
    return new TrainingRequest(
        conversion.withData(data),
        device,
        chosenRecipe,
        choices,
        teacher,
        noAdder,
        checkpoint,
        keepsCheckpoint,
        resume);
  }

  /** The same run with another checkpoint, from which it goes on if there is one. */
  public TrainingRequest resumingFrom(Path file) {
    return new TrainingRequest(
        conversion, device, chosenRecipe, choices, teacher, noAdder, file, keepsCheckpoint, true);
  }

  /** Throws unless the model and the checkpoint can be written, and replace no input. */
  public void requireWritable(Path output, Path... data) {
    List<Path> inputs = new ArrayList<>(List.of(data));
    inputs.add(source());
    teacher.ifPresent(inputs::add);
    Outputs.requireWritableModel(output, inputs.toArray(Path[]::new));
    Outputs.requireWritable(checkpoint, inputs.toArray(Path[]::new));
    if (checkpoint.toAbsolutePath().normalize().equals(output.toAbsolutePath().normalize())) {
      throw new AddercException(
          "cannot write both the model and the checkpoint to %s; give them different names"
              .formatted(output));
    }
  }

  /** Deletes the checkpoint, unless it is to be kept. Call it once the model is safe. */
  public void discardCheckpoint(Monitor monitor) {
    if (keepsCheckpoint) {
      return;
    }
    try {
      Files.deleteIfExists(checkpoint);
    } catch (IOException e) {
      monitor.warn("the checkpoint %s could not be deleted: %s".formatted(checkpoint, e));
    }
  }

  /** A model is no teacher for itself if it stays as it is, or if its weights are thrown away. */
  Recipe recipe() {
    boolean nothingToImitate = teacher.isEmpty() && (noAdder || fromScratch());
    return chosenRecipe.orElse(nothingToImitate ? Recipe.PAPER : Recipe.DISTILL);
  }

  Unmatched unmatchedLabels() {
    if (teacher.isPresent() || recipe() == Recipe.DISTILL) {
      return Unmatched.LEFT_TO_TEACHER;
    }
    return fromScratch() ? Unmatched.LEARNT_AFRESH : Unmatched.LEARNT;
  }

  boolean fromScratch() {
    return choices.find(Setting.FROM_SCRATCH).orElse(false);
  }

  Path source() {
    return conversion.source();
  }
}
