package org.adderc.data.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.adderc.data.file.Notices;

/** Tells splits from classes that are named like them, such as "train" and "test tube". */
final class SplitFolders {
  private static final Pattern FILLER = Pattern.compile("[\\W_\\d]|set|data|images|imgs|dir");
  private static final Pattern SPARE =
      Pattern.compile("(?i).*(pred|unlabel|unsup|infer|submi|extra|eval|holdout).*|dev");

  /** More folders than this beside a single split are classes, one of which is a train. */
  private static final int MOST_SPARES = 2;

  private SplitFolders() {}

  /** The folder of each split, or else the root as the only one. */
  static Map<Part, ImageTree> in(ImageTree root, Notices notices) {
    Map<Part, ImageTree> splits = among(root);
    if (splits.isEmpty()) {
      return root.wrapped()
          .map(inner -> in(inner, notices))
          .filter(found -> !found.containsKey(Part.UNSPLIT))
          .orElse(Map.of(Part.UNSPLIT, root));
    }
    List<Path> outside = new ArrayList<>(root.images());
    others(root, splits).forEach(folder -> outside.addAll(folder.allImages()));
    notices.skipped("outside the splits' folders", outside);
    return splits;
  }

  private static Map<Part, ImageTree> among(ImageTree root) {
    List<ImageTree> folders = root.childrenWithImages();
    Map<Part, ImageTree> named = byPart(folders);
    boolean onlySpares =
        others(root, named).stream().allMatch(other -> SPARE.matcher(other.name()).matches());
    if (onlySpares && (named.size() > 1 || root.images().isEmpty())) {
      return named;
    }
    Map<Part, ImageTree> alike = namedAlike(folders);
    if (!alike.isEmpty()) {
      return alike;
    }
    Map<Part, ImageTree> classed = byPart(folders.stream().filter(ClassFolders::areIn).toList());
    if (classed.isEmpty() || (classed.size() == 1 && !standsOut(root, classed))) {
      return Map.of();
    }
    named.putAll(classed);
    return named;
  }

  /** Two or more splits whose names differ in nothing else, as seg_train and seg_test do. */
  private static Map<Part, ImageTree> namedAlike(List<ImageTree> folders) {
    return folders.stream()
        .collect(Collectors.groupingBy(SplitFolders::restOfName, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(SplitFolders::byPart)
        .filter(splits -> splits.size() > 1)
        .findFirst()
        .orElse(Map.of());
  }

  private static String restOfName(ImageTree folder) {
    String rest = Part.namedIn(folder.name()).removeFrom(folder.name());
    return FILLER.matcher(rest.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  /** Whether one split holds classes, and the few folders beside it hold no others. */
  private static boolean standsOut(ImageTree root, Map<Part, ImageTree> only) {
    List<String> classes = ClassFolders.namesIn(only.values().iterator().next());
    List<ImageTree> others = others(root, only);
    return others.size() <= MOST_SPARES
        && others.stream()
            .filter(ClassFolders::areIn)
            .allMatch(other -> classes.containsAll(ClassFolders.namesIn(other)));
  }

  /** Of two folders for one split, the one that is named nothing else wins. */
  private static Map<Part, ImageTree> byPart(List<ImageTree> folders) {
    Map<Part, ImageTree> splits = new EnumMap<>(Part.class);
    for (ImageTree folder : folders) {
      splits.merge(
          Part.namedIn(folder.name()),
          folder,
          (first, next) ->
              !Part.isExactly(first.name()) && Part.isExactly(next.name()) ? next : first);
    }
    splits.remove(Part.UNSPLIT);
    return splits;
  }

  private static List<ImageTree> others(ImageTree root, Map<Part, ImageTree> splits) {
    List<Path> taken = splits.values().stream().map(ImageTree::path).toList();
    return root.childrenWithImages().stream()
        .filter(folder -> !taken.contains(folder.path()))
        .toList();
  }
}
