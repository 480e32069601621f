package org.adderc.data;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.adderc.data.classes.ClassMatch;
import org.adderc.data.format.Contents;
import org.adderc.data.format.Formats;
import org.adderc.data.format.Part;
import org.adderc.data.format.Samples;

/** A data set in any format that is recognised. It needs no closing. */
public final class DataSource {
  private static final Part[] BEST_TO_SCORE = {
    Part.TEST, Part.VALIDATION, Part.UNSPLIT, Part.TRAINING
  };

  private final String name;
  private final Contents contents;

  private DataSource(String name, Contents contents) {
    this.name = name;
    this.contents = contents;
  }

  /** Recognises a file or a folder. A split's files are read when it is first asked for. */
  public static DataSource open(Path path) {
    return new DataSource(path.toString(), Formats.recognise(path));
  }

  /** Samples to learn from, and others to judge by. */
  public static DataSource of(Samples training, Samples evaluation, List<String> classNames) {
    Map<Part, Supplier<Samples>> parts =
        Map.of(Part.TRAINING, () -> training, Part.VALIDATION, () -> evaluation);
    return new DataSource(training.origin(), new Contents("samples", parts, classNames, List.of()));
  }

  /** The format's name, for people. */
  public String format() {
    return contents.format();
  }

  /** The classes' names by label; empty if the data gives none. */
  public List<String> classNames() {
    return contents.classNames().stream().map(ClassNames::printable).toList();
  }

  /**
   * Tells which of a classifier's outputs each label means. Labels that have no names are the
   * outputs' own numbers.
   *
   * @param modelNames the names of the outputs, or none
   */
  public ClassMatch match(int outputs, List<String> modelNames) {
    List<List<String>> spellings =
        Stream.of(contents.classNames(), contents.folderNames())
            .filter(names -> !names.isEmpty())
            .toList();
    if (spellings.isEmpty()) {
      return ClassMatch.AS_NUMBERED;
    }
    return ClassMatch.of(spellings, outputs, modelNames);
  }

  /** Warnings about how the data was read, such as files that were skipped. */
  public List<String> notices() {
    return contents.notices();
  }

  /**
   * Whether {@link #evaluation} gives other samples than {@link #training}. If not, an accuracy
   * measured after learning from this source is no test accuracy, and must not be shown as one.
   */
  public boolean hasSplits() {
    return trainingPart() != evaluationPart();
  }

  /** The training split, or else the only samples that there are. */
  public Dataset training(List<InputSpec> inputs, Preprocessing preprocessing) {
    return dataset(trainingPart(), evaluationPart(), inputs, preprocessing);
  }

  /** The test split, or else the validation split, or else the only samples that there are. */
  public Dataset evaluation(List<InputSpec> inputs, Preprocessing preprocessing) {
    return dataset(evaluationPart(), evaluationPart(), inputs, preprocessing);
  }

  /** The samples of {@link #evaluation} if they have labels, or else the next best that do. */
  public Optional<Dataset> labelled(List<InputSpec> inputs, Preprocessing preprocessing) {
    return Stream.of(BEST_TO_SCORE)
        .filter(contents.parts()::containsKey)
        .map(part -> dataset(part, part, inputs, preprocessing))
        .filter(Dataset::isLabelled)
        .findFirst();
  }

  @Override
  public String toString() {
    return name;
  }

  private Part trainingPart() {
    return firstOf(Part.TRAINING, Part.UNSPLIT, Part.VALIDATION, Part.TEST);
  }

  private Part evaluationPart() {
    return firstOf(BEST_TO_SCORE);
  }

  private Part firstOf(Part... choices) {
    return Stream.of(choices).filter(contents.parts()::containsKey).findFirst().orElseThrow();
  }

  private Dataset dataset(
      Part part, Part scored, List<InputSpec> inputs, Preprocessing preprocessing) {
    Samples samples = Objects.requireNonNull(contents.parts().get(part)).get();
    Split split =
        switch (part) {
          case TRAINING -> Split.TRAINING;
          case VALIDATION -> part == scored ? Split.TEST : Split.TRAINING;
          case TEST -> Split.TEST;
          case UNSPLIT -> Split.ALL;
        };
    return new Binding(inputs, preprocessing, split).bind(samples);
  }
}
