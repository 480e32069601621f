package org.adderc.data.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.adderc.core.InvalidDataException;
import org.adderc.data.file.Names;
import org.adderc.data.file.Notices;
import org.adderc.data.text.ClassNumbers;
import org.adderc.data.text.Table;
import org.adderc.data.text.TextFile;

/** Labels a split by a table, where the other splits have class folders, as in Tiny ImageNet. */
final class SplitTables {
  private final List<Path> unused;
  private final Notices notices;

  SplitTables(List<Path> tables, Notices notices) {
    this.unused = new ArrayList<>(tables);
    this.notices = notices;
  }

  /** A split's images as its own table lists them, if its labels are the names of these classes. */
  Optional<Samples.ImageFiles> label(Part part, ImageTree split, List<String> classes) {
    for (Path file : List.copyOf(unused)) {
      boolean isOwn = file.startsWith(split.path()) || Part.namedIn(Names.of(file)) == part;
      if (isOwn && TextFile.isText(file)) {
        unused.remove(file);
        Optional<Samples.ImageFiles> samples = tryToRead(file, split, classes);
        if (samples.isPresent()) {
          return samples;
        }
      }
    }
    return Optional.empty();
  }

  void noteUnused() {
    notices.skipped("the folders give the labels; to use a table, give it as the data", unused);
  }

  /** The class folders are of use without the table, so a bad one is only reported. */
  private Optional<Samples.ImageFiles> tryToRead(Path file, ImageTree split, List<String> classes) {
    try {
      return ImageList.read(Table.parse(TextFile.read(file)), new ImageIndex(split))
          .filter(list -> list.labels().isPresent())
          .map(list -> samples(file, list, split, classes));
    } catch (InvalidDataException e) {
      notices.add(split.path(), "stays unlabelled. " + e.getMessage());
      return Optional.empty();
    }
  }

  private Samples.ImageFiles samples(
      Path file, ImageList list, ImageTree split, List<String> classes) {
    int[] labels = ClassNumbers.of(List.of(), classes).byName(list.labels().orElseThrow());
    Set<Path> listed = Set.copyOf(list.files());
    notices.skipped(
        "in no table of labels",
        split.allImages().stream().filter(image -> !listed.contains(image)).toList());
    return new Samples.ImageFiles(file.toString(), list.files(), Optional.of(labels));
  }
}
