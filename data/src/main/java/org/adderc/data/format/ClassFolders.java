package org.adderc.data.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.adderc.data.classes.ClassMatch;
import org.adderc.data.file.Notices;
import org.adderc.data.file.Problems;

/** Labels images by their folders, which are numbered in sorted order as torchvision does. */
final class ClassFolders {
  private ClassFolders() {}

  /** Whether there are several folders of images to tell apart. */
  static boolean areIn(ImageTree split) {
    return split.unwrapped().childrenWithImages().size() > 1;
  }

  /** The names of a split's class folders. */
  static List<String> namesIn(ImageTree split) {
    return classesIn(split.unwrapped());
  }

  /** Tables label only those splits that have no class folders. */
  static Contents read(
      Map<Part, ImageTree> splits, List<String> listed, List<Path> tables, Notices notices) {
    if (shareNoFolder(splits.values())) {
      return unlabelled(splits, listed, notices);
    }
    // A split may lack some classes, so the one with the most numbers them for all.
    ImageTree fullest =
        Collections.max(
            splits.values().stream().map(ImageTree::unwrapped).toList(),
            Comparator.comparingInt(split -> classesIn(split).size()));
    boolean namesClasses = classesIn(fullest).size() > 1 || splits.containsKey(Part.UNSPLIT);
    List<String> classes = namesClasses ? classesIn(fullest) : List.of();
    SplitTables splitTables = new SplitTables(tables, notices);
    Map<Part, Samples.ImageFiles> parts = new EnumMap<>(Part.class);
    splits.forEach(
        (part, split) -> {
          Samples.ImageFiles own = samples(split, classes, fullest, notices);
          boolean labelled = own.labels().isPresent();
          parts.put(part, labelled ? own : splitTables.label(part, split, classes).orElse(own));
        });
    splitTables.noteUnused();
    if (classes.isEmpty()) {
      return ImageFolders.contents(parts, listed, notices);
    }
    noteSurprises(fullest, classes, notices);
    if (listed.size() > classes.size()
        && ClassMatch.byName(classes, listed) instanceof ClassMatch.Known places) {
      parts.replaceAll((_, samples) -> samples.labelledBy(places));
      return ImageFolders.contents(parts, listed, notices);
    }
    List<String> names = names(fullest, classes, listed, notices);
    return ImageFolders.contents(parts, names, notices).withFolderNames(classes);
  }

  /** As with cities or videos, each of which is in one split. */
  private static boolean shareNoFolder(Collection<ImageTree> splits) {
    List<ImageTree> divided = splits.stream().filter(ClassFolders::areIn).toList();
    List<String> names = divided.stream().flatMap(split -> namesIn(split).stream()).toList();
    return divided.size() > 1 && Set.copyOf(names).size() == names.size();
  }

  private static Contents unlabelled(
      Map<Part, ImageTree> splits, List<String> listed, Notices notices) {
    Map<Part, Samples.ImageFiles> parts = new EnumMap<>(Part.class);
    splits.forEach(
        (part, split) ->
            parts.put(
                part,
                new Samples.ImageFiles(
                    split.path().toString(), split.allImages(), Optional.empty())));
    notices.add(
        splits.values().iterator().next().path(),
        "shares no folder's name with the other splits, so the folders are no classes.");
    return ImageFolders.contents(parts, listed, notices);
  }

  private static List<String> classesIn(ImageTree split) {
    boolean flat = !split.images().isEmpty() && !areIn(split);
    return flat ? List.of() : split.children().stream().map(ImageTree::name).toList();
  }

  private static Samples.ImageFiles samples(
      ImageTree split, List<String> classes, ImageTree fullest, Notices notices) {
    ImageTree folder = split.unwrapped();
    String origin = split.path().toString();
    List<String> own = classesIn(folder);
    // As test/unknown/, which people make because torchvision wants a folder.
    boolean placeholder = own.size() == 1 && !classes.contains(own.getFirst());
    if (own.isEmpty() || placeholder) {
      return new Samples.ImageFiles(origin, folder.allImages(), Optional.empty());
    }
    notices.skipped("in no class's folder", folder.images());
    List<Path> files = new ArrayList<>();
    IntStream.Builder labels = IntStream.builder();
    for (ImageTree child : folder.childrenWithImages()) {
      int label = classes.indexOf(child.name());
      if (label < 0) {
        throw Problems.in(
            child.path(),
            "%s has no class of this name. Give the splits the same class folders."
                .formatted(fullest.path()));
      }
      for (Path image : child.allImages()) {
        files.add(image);
        labels.add(label);
      }
    }
    return new Samples.ImageFiles(origin, files, Optional.of(labels.build().toArray()));
  }

  private static void noteSurprises(ImageTree fullest, List<String> classes, Notices notices) {
    fullest.children().stream()
        .filter(child -> !child.hasImages())
        .findFirst()
        .ifPresent(
            empty -> notices.add(empty.path(), "holds no images, but still counts as a class."));
    List<List<String>> inner =
        fullest.children().stream().map(ClassFolders::classesIn).distinct().toList();
    if (classes.size() > 1 && inner.size() == 1 && inner.getFirst().size() > 1) {
      notices.add(
          fullest.path(),
          "its folders are taken as the classes, though each holds the same ones, such as %s. If those are the classes, give one of its folders as the data."
              .formatted(Problems.quote(inner.getFirst().getFirst())));
    }
    if (classes.stream().allMatch(name -> name.matches("\\d{1,9}"))) {
      IntStream.range(0, classes.size())
          .filter(label -> Integer.parseInt(classes.get(label)) != label)
          .findFirst()
          .ifPresent(
              label ->
                  notices.add(
                      fullest.path(),
                      ("for a model of %d classes, folders are numbered from 0 in the order of their"
                              + " names, so '%s' is class %d. To keep their numbers, name them 00, 01, 02...")
                          .formatted(classes.size(), classes.get(label), label)));
    }
  }

  /** A list may give the folders better names, but never another order. */
  private static List<String> names(
      ImageTree fullest, List<String> classes, List<String> listed, Notices notices) {
    if (listed.isEmpty() || listed.equals(classes)) {
      return classes;
    }
    boolean reorders =
        IntStream.range(0, listed.size())
            .anyMatch(i -> classes.contains(listed.get(i)) && classes.indexOf(listed.get(i)) != i);
    if (listed.size() == classes.size() && !reorders) {
      return listed;
    }
    notices.add(
        fullest.path(),
        "the list of classes differs from the folders, whose sorted names give the numbers.");
    return classes;
  }
}
