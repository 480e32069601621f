package org.adderc.data.text;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.adderc.data.file.Names;
import org.adderc.data.text.Table.Row;

/** Reads labels from a table that has a column of zeros and ones for each class. */
final class OneHot {
  private static final Pattern ONE = Pattern.compile("(?i)1([.,]0*)?(e\\+0+)?|true");
  private static final Pattern ZERO = Pattern.compile("(?i)0([.,]0*)?(e\\+0+)?|false");

  /** As pandas.get_dummies puts before each name. */
  private static final Pattern PREFIX = Pattern.compile("(?i)^(label|class|category|target)_");

  private OneHot() {}

  /** Returns nothing unless two or more neighbouring columns hold only zeros and ones. */
  static Optional<LabelColumn> read(Table table, Optional<Row> header, List<Row> rows, int except) {
    int width = rows.isEmpty() ? 0 : rows.getFirst().cells().size();
    int[] columns =
        IntStream.range(0, width)
            .filter(column -> column != except && isBinary(rows, column))
            .filter(column -> header.filter(row -> row.cell(column).isEmpty()).isEmpty())
            .toArray();
    // A gap may be a class with a damaged cell, and would shift the numbers of those after it.
    if (columns.length < 2 || columns[columns.length - 1] - columns[0] >= columns.length) {
      return Optional.empty();
    }
    List<String> names = header.map(row -> names(row, columns)).orElse(List.of());
    List<Row> labels =
        rows.stream()
            .map(
                row -> {
                  int hot = hotColumn(table, row, columns);
                  String label = names.isEmpty() ? Integer.toString(hot) : names.get(hot);
                  return new Row(row.line(), List.of(label));
                })
            .toList();
    return Optional.of(new LabelColumn(table, labels, 0, names));
  }

  /** Whether a row could be a sample's, and so is no header. */
  static boolean isSample(Row row) {
    return row.cells().stream().skip(1).allMatch(cell -> cell.isEmpty() || isBinary(cell));
  }

  /** Headings that only count the columns name nothing. */
  private static List<String> names(Row header, int[] columns) {
    List<String> names =
        IntStream.of(columns)
            .mapToObj(column -> PREFIX.matcher(header.cell(column)).replaceFirst(""))
            .map(Names::composed)
            .toList();
    boolean counts =
        IntStream.range(0, names.size()).allMatch(at -> names.get(at).equals(Integer.toString(at)));
    return counts ? List.of() : names;
  }

  private static int hotColumn(Table table, Row row, int[] columns) {
    int[] hot =
        IntStream.range(0, columns.length)
            .filter(at -> ONE.matcher(row.cell(columns[at])).matches())
            .toArray();
    if (hot.length != 1) {
      throw table.problem(
          row,
          "marks %d classes. Mark one on each line, or add a column 'label'."
              .formatted(hot.length));
    }
    return hot[0];
  }

  private static boolean isBinary(List<Row> rows, int column) {
    return rows.stream().map(row -> row.cell(column)).allMatch(OneHot::isBinary);
  }

  private static boolean isBinary(String cell) {
    return ZERO.matcher(cell).matches() || ONE.matcher(cell).matches();
  }
}
