package org.adderc.engine;

import java.util.List;
import java.util.Optional;
import org.adderc.data.DataSource;
import org.adderc.data.Dataset;
import org.adderc.data.classes.ClassMatch;

/**
 * What a data set's labels mean to a classifier.
 *
 * @param match empty if the labels are of no use
 * @param isNew whether the model is yet to learn these classes, and so has no accuracy on them
 * @param outputNames the data's names for the model's outputs, or none if it has none for some
 */
public record Labelling(Optional<ClassMatch.Known> match, boolean isNew, List<String> outputNames) {
  public static final Labelling NONE = new Labelling(Optional.empty(), false, List.of());

  public static final Labelling AS_STORED =
      new Labelling(Optional.of(ClassMatch.AS_NUMBERED), false, List.of());

  /** What becomes of labels that match none of the model's classes. */
  public enum Unmatched {
    /** They would only have served to measure accuracy. */
    NOT_SCORED,
    /** Training has a teacher to follow. */
    LEFT_TO_TEACHER,
    /** Training has nothing else to follow. */
    LEARNT,
    /** The model starts afresh, so its former classes mean nothing. */
    LEARNT_AFRESH
  }

  /** Matches a source to a classifier, and warns if that fails. */
  public static Labelling of(
      DataSource source, ModelClasses classes, Unmatched unmatched, Monitor monitor) {
    List<String> names = source.classNames();
    ClassMatch match = classes.match(source);
    if (unmatched == Unmatched.LEARNT_AFRESH && !classes.areAllGiven()) {
      boolean areTheSame = match instanceof ClassMatch.Known known && known.changesNothing();
      return new Labelling(Optional.of(ClassMatch.AS_NUMBERED), !areTheSame, names);
    }
    return switch (match) {
      case ClassMatch.Known known -> {
        boolean namesAll = names.size() == classes.count() && known.changesNothing();
        yield new Labelling(Optional.of(known), false, namesAll ? names : List.of());
      }
      case ClassMatch.Unknown(String reason) -> {
        monitor.warn("%s: %s %s".formatted(source, reason, consequence(unmatched)));
        yield switch (unmatched) {
          case NOT_SCORED, LEFT_TO_TEACHER -> NONE;
          case LEARNT, LEARNT_AFRESH ->
              new Labelling(Optional.of(ClassMatch.AS_NUMBERED), true, names);
        };
      }
    };
  }

  public Dataset applyTo(Dataset data) {
    return match.map(data::labelledBy).orElseGet(data::withoutLabels);
  }

  private static String consequence(Unmatched unmatched) {
    return switch (unmatched) {
      case NOT_SCORED -> "Accuracy is not measured.";
      case LEFT_TO_TEACHER ->
          "As it is, training follows the teacher alone, and accuracy is not measured.";
      case LEARNT, LEARNT_AFRESH -> "As it is, the model learns the data's numbering.";
    };
  }
}
