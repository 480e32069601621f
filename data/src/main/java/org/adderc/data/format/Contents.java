package org.adderc.data.format;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * What was found at a path: at least one part, each of which is read when it is first used.
 *
 * @param folderNames the classes' folders by label, where a list gave them other names; or none
 */
public record Contents(
    String format,
    Map<Part, Supplier<Samples>> parts,
    List<String> classNames,
    List<String> folderNames,
    List<String> notices) {
  public Contents {
    parts = Map.copyOf(parts);
    classNames = List.copyOf(classNames);
    folderNames = List.copyOf(folderNames);
    notices = List.copyOf(notices);
  }

  public Contents(
      String format,
      Map<Part, Supplier<Samples>> parts,
      List<String> classNames,
      List<String> notices) {
    this(format, parts, classNames, List.of(), notices);
  }

  Contents(String format, Map<Part, Supplier<Samples>> parts) {
    this(format, parts, List.of(), List.of());
  }

  Contents withFolderNames(List<String> names) {
    return new Contents(format, parts, classNames, names, notices);
  }
}
