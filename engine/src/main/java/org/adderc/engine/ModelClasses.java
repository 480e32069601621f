package org.adderc.engine;

import java.util.List;
import org.adderc.data.DataSource;
import org.adderc.data.classes.ClassMatch;
import org.adderc.ir.graph.Graph;

/**
 * What is known of a classifier's classes.
 *
 * @param storedNames those in its file, or none
 * @param givenNames those that the user gave, or none
 */
public record ModelClasses(int count, List<String> storedNames, List<String> givenNames) {
  public ModelClasses {
    storedNames = List.copyOf(storedNames);
    givenNames = List.copyOf(givenNames);
  }

  public static ModelClasses of(Graph graph, ClassScores scores, List<String> givenNames) {
    return new ModelClasses(scores.classes(), ModelProperties.classNames(graph), givenNames);
  }

  /** A given list that is not one name for each output cannot say where a class is. */
  public boolean areAllGiven() {
    return givenNames.size() == count;
  }

  ClassMatch match(DataSource source) {
    if (areAllGiven()) {
      return source.match(count, givenNames);
    }
    ClassMatch match = source.match(count, storedNames);
    if (givenNames.isEmpty() || match instanceof ClassMatch.Known) {
      return match;
    }
    return new ClassMatch.Unknown(
        ("cannot be matched by LoadOptions.classNames, which names %d classes where the model has"
                + " %d. List all of the model's, in its order.")
            .formatted(givenNames.size(), count));
  }
}
