package org.adderc.engine;

import java.util.List;
import java.util.stream.IntStream;
import org.adderc.core.InvalidDataException;
import org.adderc.data.DataSource;
import org.adderc.data.Dataset;
import org.adderc.data.InputSpec;
import org.adderc.data.Preprocessing;
import org.adderc.data.Split;
import org.adderc.data.classes.ClassMatch;
import org.adderc.ir.graph.Graph;

/** Chooses the samples by which a user asks to have a classifier scored. */
public final class LabelledData {
  private LabelledData() {}

  /**
   * The best split that has labels, numbered as the model's outputs are.
   *
   * @param givenNames those that the user gave the outputs, or none
   * @throws InvalidDataException if there are no labels, or they cannot be matched to the outputs
   */
  public static Dataset of(
      DataSource source,
      Graph graph,
      List<InputSpec> inputs,
      Preprocessing preprocessing,
      List<String> givenNames,
      Monitor monitor) {
    source.notices().forEach(monitor::warn);
    Dataset found =
        source
            .labelled(inputs, preprocessing)
            .orElseThrow(
                () ->
                    new InvalidDataException(
                        source
                            + " has no labels, which accuracy needs; put the images in one folder"
                            + " per class"));
    ClassScores scores =
        ClassScores.of(graph, found).orElseThrow(() -> ClassScores.missing("accuracy", graph));

    Dataset matched =
        switch (ModelClasses.of(graph, scores, givenNames).match(source)) {
          case ClassMatch.Known known -> found.labelledBy(known);
          case ClassMatch.Unknown(String reason) ->
              throw new InvalidDataException(source + ": " + reason);
        };
    if (matched.split() == Split.TRAINING) {
      monitor.warn(
          "only the training split of %s has labels, so these are training images, and their accuracy is no test accuracy"
              .formatted(source));
    }
    return matched;
  }

  /** The first samples, with a warning if they lack some of the classes. */
  public static Dataset first(Dataset data, int limit, Monitor monitor) {
    Dataset first = data.first(limit);
    long taken = classesIn(first);
    long all = classesIn(data);
    if (taken < all) {
      monitor.warn(
          "the first %d samples hold only %d of the data's %d classes, so their accuracy may be far from that of all; raise the limit, or leave it out"
              .formatted(first.size(), taken, all));
    }
    return first;
  }

  private static long classesIn(Dataset data) {
    return IntStream.range(0, data.size()).map(data::label).distinct().count();
  }
}
