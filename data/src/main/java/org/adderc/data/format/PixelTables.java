package org.adderc.data.format;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.adderc.data.file.Problems;
import org.adderc.data.text.ClassNumbers;
import org.adderc.data.text.Table;
import org.adderc.data.text.TextFile;

/** Data sets made of tables whose rows are images. */
final class PixelTables {
  static final Pattern NAME = Pattern.compile("(?!.*submission).*\\.[ct]sv");

  private PixelTables() {}

  /** Reads those of the files that hold images, and returns nothing if none does. */
  static Optional<Contents> among(List<Path> files, List<String> listed) {
    List<PixelTable> tables =
        files.stream().filter(TextFile::isText).flatMap(file -> read(file).stream()).toList();
    if (tables.isEmpty()) {
      return Optional.empty();
    }
    ClassNumbers numbers =
        ClassNumbers.of(tables.stream().flatMap(table -> table.labels().stream()).toList(), listed);
    Map<Part, Supplier<Samples>> parts = new EnumMap<>(Part.class);
    for (PixelTable table : tables) {
      Optional<int[]> labels = table.labels().map(numbers::labels);
      for (Part part : Set.copyOf(table.parts())) {
        Samples samples = samples(table, part, labels);
        Supplier<Samples> other = parts.put(part, () -> samples);
        if (other != null) {
          throw Problems.in(
              table.file(),
              "%s holds images of the same split. Give the table that you mean as the data."
                  .formatted(other.get().origin()));
        }
      }
    }
    return Optional.of(new Contents("rows of pixels", parts, numbers.names(), List.of()));
  }

  private static Optional<PixelTable> read(Path file) {
    Table head = Table.parseHead(file);
    return PixelColumns.of(head).map(columns -> new PixelTable(file, head, columns));
  }

  private static Samples samples(PixelTable table, Part part, Optional<int[]> labels) {
    List<Part> parts = table.parts();
    int[] rows = IntStream.range(0, parts.size()).filter(row -> parts.get(row) == part).toArray();
    return new Samples.Packed(
        table.file().toString(),
        rows.length,
        sample -> table.image(rows[sample]),
        labels.map(all -> IntStream.of(rows).map(row -> all[row]).toArray()));
  }
}
