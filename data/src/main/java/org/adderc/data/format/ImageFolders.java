package org.adderc.data.format;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.adderc.data.file.Names;
import org.adderc.data.file.Notices;

/** Data sets of image files: split by folders or not, and labelled by folders, tables or not. */
final class ImageFolders {
  private ImageFolders() {}

  /** Labels by folder where there are class folders, and otherwise by any tables that are there. */
  static Contents of(ImageTree tree, List<String> listed) {
    Notices notices = new Notices();
    ImageTree root = Annotations.without(tree, notices);
    Map<Part, ImageTree> splits = SplitFolders.in(root, notices);
    notices.skipped("not an image that adderc reads", strayFiles(splits));
    List<Path> tables = ImageTables.candidates(root, splits);
    boolean hasClassFolders = splits.values().stream().anyMatch(ClassFolders::areIn);
    if (hasClassFolders) {
      return ClassFolders.read(splits, listed, tables, notices);
    }
    return ImageTables.read(root, splits, tables, listed, notices)
        .orElseGet(() -> ClassFolders.read(splits, listed, List.of(), notices));
  }

  /** Takes the images that one table lists, from the folder around it. */
  static Contents ofTable(Path table, ImageTree tree, List<String> listed) {
    ImageTree root = Annotations.without(tree, new Notices());
    Map<Part, ImageTree> splits = SplitFolders.in(root, new Notices());
    return ImageTables.readOnly(table, root, splits, listed);
  }

  static Contents contents(
      Map<Part, Samples.ImageFiles> found, List<String> classNames, Notices notices) {
    Map<Part, Supplier<Samples>> parts = new EnumMap<>(Part.class);
    found.forEach((part, samples) -> parts.put(part, () -> samples));
    Samples.ImageFiles test = found.get(Part.TEST);
    Samples.ImageFiles validation = found.get(Part.VALIDATION);
    if (test != null
        && test.labels().isEmpty()
        && validation != null
        && validation.labels().isPresent()) {
      notices.add(test.origin(), "has no labels, so the validation split is scored.");
      parts.remove(Part.TEST);
    }
    return new Contents("images", parts, classNames, notices.list());
  }

  /** Files among the images that are not notes about them. */
  private static List<Path> strayFiles(Map<Part, ImageTree> splits) {
    return splits.values().stream()
        .flatMap(ImageTree::folders)
        .flatMap(folder -> folder.others().stream())
        .filter(
            file ->
                !Names.lowerCase(file)
                    .matches(
                        ".*\\.(txt|[ct]sv|md|json|xml|ya?ml|cache|names|data)|licen[cs]e|readme"))
        .toList();
  }
}
