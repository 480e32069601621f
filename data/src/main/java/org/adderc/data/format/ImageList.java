package org.adderc.data.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import org.adderc.data.file.Problems;
import org.adderc.data.text.LabelColumn;
import org.adderc.data.text.Table;
import org.adderc.data.text.Table.Row;

/**
 * The images that one table names, in its order, and their labels if it has any.
 *
 * @param marksRegions whether its rows are objects or masks, which give an image no one class
 */
record ImageList(List<Path> files, Optional<LabelColumn> labels, boolean marksRegions) {
  private static final Pattern BOX = Pattern.compile("(?i)x[ _]?min|bbox.*");
  private static final Pattern MASK =
      Pattern.compile("(?i)rle(_.*)?|encodedpixels|mask_(path|file).*");

  /** Enough to tell which column names the images. */
  private static final int ROWS_TRIED = 200;

  private static final int COLUMNS_TRIED = 64;

  /** Longer than any path, and so not worth looking up. */
  private static final int LONGEST_NAME = 4096;

  /** Returns nothing if the table names none of the images. */
  static Optional<ImageList> read(Table table, ImageIndex index) {
    for (Table reading : List.of(table, table.splitAtLastSpace())) {
      OptionalInt column = nameColumn(reading, index);
      if (column.isPresent()) {
        return Optional.of(read(reading, column.getAsInt(), index));
      }
    }
    return Optional.empty();
  }

  private static ImageList read(Table table, int names, ImageIndex index) {
    List<Row> above = new ArrayList<>();
    List<Row> rows = new ArrayList<>();
    List<Path> files = new ArrayList<>();
    for (Row row : table.rows()) {
      String name = row.cell(names);
      List<Path> found = find(name, index);
      if (found.isEmpty() && rows.isEmpty() && !looksLikeASample(name)) {
        above.add(row);
      } else if (above.isEmpty() || !row.cells().equals(above.getLast().cells())) {
        files.add(only(found, table, row, name));
        rows.add(row);
      }
    }
    List<Path> distinct = files.stream().distinct().toList();
    if (heads(above, MASK) || (heads(above, BOX) && distinct.size() < files.size())) {
      return new ImageList(distinct, Optional.empty(), true);
    }
    Optional<LabelColumn> labels = LabelColumn.beside(table, above, rows, names);
    labels.ifPresent(column -> requireOneLabelEach(files, column));
    return new ImageList(files, labels, false);
  }

  private static boolean heads(List<Row> above, Pattern heading) {
    return above.stream().flatMap(row -> row.cells().stream()).anyMatch(heading.asMatchPredicate());
  }

  /**
   * The column that names the most images. A whole name beats a number that is some file's stem.
   */
  private static OptionalInt nameColumn(Table table, ImageIndex index) {
    List<Row> rows = table.rows().subList(0, Math.min(ROWS_TRIED, table.rows().size()));
    int width = Math.min(COLUMNS_TRIED, table.width());
    OptionalInt best = OptionalInt.empty();
    int bestScore = 0;
    for (int column = 0; column < width; column++) {
      Set<String> seen = new HashSet<>();
      int score = 0;
      for (Row row : rows) {
        String name = row.cell(column);
        if (seen.add(name) && !find(name, index).isEmpty()) {
          score += ImageTree.IMAGE_NAME.matcher(name).matches() ? 2 : 1;
        }
      }
      if (score > bestScore) {
        best = OptionalInt.of(column);
        bestScore = score;
      }
    }
    return best;
  }

  private static List<Path> find(String name, ImageIndex index) {
    return name.length() > LONGEST_NAME ? List.of() : index.find(name);
  }

  /** Keeps a first sample whose image is missing from passing as a header. */
  private static boolean looksLikeASample(String name) {
    return ImageTree.IMAGE_NAME.matcher(name).matches() || name.matches("\\d+");
  }

  private static Path only(List<Path> found, Table table, Row row, String name) {
    if (found.size() > 1) {
      throw table.problem(
          row,
          "names %s, which could be %s or %s. Write its whole path."
              .formatted(Problems.quote(name), found.get(0), found.get(1)));
    }
    if (found.isEmpty()) {
      // The name may be right, and only misread.
      table.file().requireKnownEncoding();
      throw table.problem(
          row,
          "names %s, and there is no such image. Correct the line, or remove it."
              .formatted(Problems.quote(name)));
    }
    return found.getFirst();
  }

  private static void requireOneLabelEach(List<Path> files, LabelColumn labels) {
    Map<Path, Row> first = new HashMap<>();
    for (int i = 0; i < files.size(); i++) {
      Row row = labels.rows().get(i);
      Row earlier = first.putIfAbsent(files.get(i), row);
      if (earlier != null && !earlier.cell(labels.column()).equals(row.cell(labels.column()))) {
        throw labels
            .table()
            .problem(
                row,
                "gives %s another label than line %d does. Keep one of them."
                    .formatted(files.get(i), earlier.line()));
      }
    }
  }
}
