package org.adderc.data.classes;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.adderc.data.file.Problems;

/** Which of a model's outputs each of the data's classes is, if that can be known. */
public sealed interface ClassMatch {
  /** Each label is the number of its output. */
  Known AS_NUMBERED = new Known(List.of());

  /** For each label, its output; or nothing, if each is its own. */
  record Known(List<Integer> outputs) implements ClassMatch, Serializable {
    public Known {
      outputs = List.copyOf(outputs);
    }

    public int outputOf(int label) {
      return label < outputs.size() ? outputs.get(label) : label;
    }

    public boolean changesNothing() {
      return keepsTheOrder(outputs);
    }
  }

  /** The reason ends with a remedy. */
  record Unknown(String reason) implements ClassMatch {}

  /**
   * Matches by name if every class can be. Otherwise the data must have as many classes as the
   * model, and no name that says that their orders differ.
   *
   * @param spellings the data's classes by label, under each set of names that they have
   * @param modelNames the names of the model's outputs, or none
   */
  static ClassMatch of(List<List<String>> spellings, int outputs, List<String> modelNames) {
    List<String> classes = spellings.getLast();
    List<String> named = modelNames.subList(0, Math.min(outputs, modelNames.size()));
    for (List<String> known : List.of(named, Synsets.ofOutputs(outputs))) {
      for (List<String> names : spellings) {
        if (byName(names, known) instanceof Known match) {
          return match;
        }
      }
    }
    List<Integer> found = find(classes, named);
    if (classes.size() == outputs && keepsTheOrder(found)) {
      return AS_NUMBERED;
    }
    List<Integer> numbers = classes.stream().map(name -> number(name, outputs)).toList();
    if (isComplete(numbers) && !merelyCounts(numbers)) {
      return new Known(numbers);
    }
    return new Unknown(named.isEmpty() ? noNames(classes, outputs) : stranger(classes, found));
  }

  /** Gives each class its own place in a list. */
  static ClassMatch byName(List<String> classes, List<String> list) {
    List<Integer> found = find(classes, list);
    return isComplete(found) ? new Known(found) : new Unknown(stranger(classes, found));
  }

  private static List<Integer> find(List<String> names, List<String> known) {
    return names.stream().map(new NameIndex(known)::find).toList();
  }

  private static boolean isComplete(List<Integer> found) {
    return !found.contains(NameIndex.NONE) && found.stream().distinct().count() == found.size();
  }

  private static boolean keepsTheOrder(List<Integer> found) {
    return IntStream.range(0, found.size())
        .allMatch(label -> found.get(label) == label || found.get(label) == NameIndex.NONE);
  }

  /**
   * Folders 0 and 1, or 1 to 3, are numbered for the data's own sake, and say nothing of a model.
   */
  private static boolean merelyCounts(List<Integer> numbers) {
    int first = Collections.min(numbers);
    return first <= 1 && Collections.max(numbers) - first == numbers.size() - 1;
  }

  private static int number(String name, int outputs) {
    boolean isOutput = name.matches("\\d{1,9}") && Integer.parseInt(name) < outputs;
    return isOutput ? Integer.parseInt(name) : NameIndex.NONE;
  }

  private static String noNames(List<String> classes, int outputs) {
    return ("has %d %s and the model %d, with no names that one such as %s could match. Name the"
            + " model's classes with LoadOptions.classNames.")
        .formatted(
            classes.size(),
            classes.size() == 1 ? "class" : "classes",
            outputs,
            Problems.quote(classes.getFirst()));
  }

  /** Names the first class that has no output of its own. */
  private static String stranger(List<String> classes, List<Integer> found) {
    int label =
        IntStream.range(0, found.size())
            .filter(at -> found.get(at) == NameIndex.NONE || found.indexOf(found.get(at)) < at)
            .findFirst()
            .orElseThrow();
    return ("its class %s matches no single one of the model's. Rename it, or name the model's"
            + " classes with LoadOptions.classNames.")
        .formatted(Problems.quote(classes.get(label)));
  }
}
