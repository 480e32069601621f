package org.adderc.data.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adderc.core.InvalidDataException;
import org.adderc.data.file.Names;
import org.adderc.data.file.Notices;
import org.adderc.data.file.Problems;
import org.adderc.data.text.ClassNumbers;
import org.adderc.data.text.Table;
import org.adderc.data.text.TextFile;

/** Labels images by the tables that lie beside them or beside their splits' folders. */
final class ImageTables {
  private static final Pattern ANY_TABLE = Pattern.compile("(?!.*submission|class).*\\.[ct]sv");
  private static final Pattern TEXT_TABLE =
      Pattern.compile("(labels|(train|val|test)([-_ ]?(labels|annotations))?)\\.txt");

  private final ImageTree root;
  private final Map<Part, ImageTree> splits;
  private final Map<Path, ImageList> lists = new LinkedHashMap<>();

  private ImageTables(ImageTree root, Map<Part, ImageTree> splits) {
    this.root = root;
    this.splits = splits;
  }

  /** The files that may be tables of labels: those named as such, or else any table. */
  static List<Path> candidates(ImageTree root, Map<Part, ImageTree> splits) {
    List<Path> tables =
        Stream.concat(Stream.of(root), splits.values().stream())
            .flatMap(folder -> folder.others().stream())
            .distinct()
            .filter(file -> isNamed(file, ANY_TABLE) || isNamed(file, TEXT_TABLE))
            .toList();
    List<Path> named =
        tables.stream()
            .filter(file -> mustHoldLabels(file) || Part.namedIn(Names.of(file)) != Part.UNSPLIT)
            .toList();
    return named.isEmpty() ? tables : named;
  }

  /** Returns nothing if no table names any of the images. */
  static Optional<Contents> read(
      ImageTree root,
      Map<Part, ImageTree> splits,
      List<Path> files,
      List<String> listed,
      Notices notices) {
    ImageTables tables = new ImageTables(root, splits);
    for (Path file : files) {
      if (!tables.add(file) && mustHoldLabels(file)) {
        throw namesNoImage(file, root);
      }
    }
    if (tables.lists.isEmpty()) {
      return Optional.empty();
    }
    ClassNumbers numbers = tables.numbers(listed);
    Map<Part, Samples.ImageFiles> parts = tables.parts(numbers);
    tables.addUnlisted(parts, notices);
    return Optional.of(ImageFolders.contents(parts, numbers.names(), notices));
  }

  static Contents readOnly(
      Path file, ImageTree root, Map<Part, ImageTree> splits, List<String> listed) {
    ImageTables tables = new ImageTables(root, splits);
    if (!tables.add(file)) {
      throw namesNoImage(file, root);
    }
    ClassNumbers numbers = tables.numbers(listed);
    return ImageFolders.contents(tables.parts(numbers), numbers.names(), new Notices());
  }

  private boolean add(Path file) {
    if (!mustHoldLabels(file) && !TextFile.isText(file)) {
      return false;
    }
    ImageTree scope = partOf(file) == Part.UNSPLIT ? root : splits.getOrDefault(partOf(file), root);
    Optional<ImageList> list =
        ImageList.read(Table.parse(TextFile.read(file)), new ImageIndex(scope));
    boolean lacksLabels =
        list.filter(found -> found.labels().isEmpty() && !found.marksRegions()).isPresent();
    if (mustHoldLabels(file) && lacksLabels) {
      throw Problems.in(file, "names images, but gives no labels. Add a column 'label'.");
    }
    list.ifPresent(found -> lists.put(file, found));
    return list.isPresent();
  }

  private ClassNumbers numbers(List<String> listed) {
    return ClassNumbers.of(
        lists.values().stream().flatMap(list -> list.labels().stream()).toList(), listed);
  }

  /** A sample is in the split that its table is named for, or else in that of its folder. */
  private Map<Part, Samples.ImageFiles> parts(ClassNumbers numbers) {
    Map<Part, Samples.ImageFiles> parts = new EnumMap<>(Part.class);
    lists.forEach(
        (table, list) -> {
          Optional<int[]> labels = list.labels().map(numbers::labels);
          Part named = partOf(table);
          List<Part> partOfRow =
              list.files().stream()
                  .map(file -> named == Part.UNSPLIT ? splitAround(file) : named)
                  .toList();
          for (Part part : Set.copyOf(partOfRow)) {
            int[] rows =
                IntStream.range(0, partOfRow.size())
                    .filter(row -> partOfRow.get(row) == part)
                    .toArray();
            var samples =
                new Samples.ImageFiles(
                    table.toString(),
                    IntStream.of(rows).mapToObj(list.files()::get).toList(),
                    labels.map(all -> IntStream.of(rows).map(row -> all[row]).toArray()));
            Samples.ImageFiles other = parts.put(part, samples);
            if (other != null) {
              throw Problems.in(
                  table,
                  "%s lists these images too. Give the table that you mean as the data."
                      .formatted(other.origin()));
            }
          }
        });
    return parts;
  }

  /** A split that no table mentions is unlabelled. In any other, unlisted images are left out. */
  private void addUnlisted(Map<Part, Samples.ImageFiles> parts, Notices notices) {
    Set<Path> listed = new HashSet<>();
    parts.values().forEach(part -> listed.addAll(part.files()));
    List<Path> skipped = new ArrayList<>();
    splits.forEach(
        (part, folder) -> {
          List<Path> rest =
              folder.allImages().stream().filter(file -> !listed.contains(file)).toList();
          if (part == Part.UNSPLIT || parts.containsKey(part)) {
            skipped.addAll(rest);
          } else if (!rest.isEmpty()) {
            parts.put(
                part, new Samples.ImageFiles(folder.path().toString(), rest, Optional.empty()));
          }
        });
    notices.skipped("in no table of labels", skipped);
  }

  private Part partOf(Path table) {
    Part around = splitAround(table);
    return around == Part.UNSPLIT ? Part.namedIn(Names.of(table)) : around;
  }

  private Part splitAround(Path file) {
    for (Map.Entry<Part, ImageTree> split : splits.entrySet()) {
      if (file.startsWith(split.getValue().path())) {
        return split.getKey();
      }
    }
    return Part.UNSPLIT;
  }

  private static boolean mustHoldLabels(Path file) {
    return isNamed(file, ANY_TABLE) && Names.lowerCase(file).contains("label");
  }

  private static boolean isNamed(Path file, Pattern name) {
    return name.matcher(Names.lowerCase(file)).matches();
  }

  private static InvalidDataException namesNoImage(Path table, ImageTree root) {
    return Problems.in(
        table,
        "names none of the images in %s. Write an image's file name and its label on each line."
            .formatted(root.path().toAbsolutePath()));
  }
}
