package org.adderc.data.text;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adderc.data.file.Problems;
import org.adderc.data.text.Table.Row;

/**
 * The cells of a table that hold labels, one for each sample.
 *
 * @param classes the classes in the order of their one-hot columns; or none
 */
public record LabelColumn(Table table, List<Row> rows, int column, List<String> classes) {
  private static final int BOX_COORDINATES = 4;

  private static final String HEADING = "(label|class|category|target|y)(s|es)?";

  /** Best first: numbers need no list of classes to be put in order. */
  private static final List<Pattern> HEADINGS =
      Stream.of(HEADING + "(id|idx|index|number)", HEADING, HEADING + "name")
          .map(Pattern::compile)
          .toList();

  public LabelColumn {
    rows = List.copyOf(rows);
    classes = List.copyOf(classes);
  }

  public LabelColumn(Table table, List<Row> rows, int column) {
    this(table, rows, column, List.of());
  }

  /** Finds the labels in a table whose rows are in the order of the samples. */
  public static LabelColumn inOrder(Table table) {
    List<Row> rows = table.rows();
    if (rows.size() == 1 && headedColumn(rows.getFirst(), -1).isEmpty()) {
      Row line = rows.getFirst();
      return new LabelColumn(
          table,
          line.cells().stream().map(cell -> new Row(line.line(), List.of(cell))).toList(),
          0);
    }
    for (int index = 0; index < rows.size(); index++) {
      // Where labels are letters, a "y" further down is one of them.
      boolean isLetter =
          index > 0 && rows.get(index).cells().stream().anyMatch("y"::equalsIgnoreCase);
      OptionalInt column = headedColumn(rows.get(index), -1);
      if (column.isPresent() && !isLetter) {
        return new LabelColumn(table, rows.subList(index + 1, rows.size()), column.getAsInt());
      }
    }
    Optional<Row> header = rows.stream().findFirst().filter(row -> !OneHot.isSample(row));
    return OneHot.read(table, header, rows.subList(header.isPresent() ? 1 : 0, rows.size()), -1)
        .orElseGet(() -> new LabelColumn(table, rows, onlyColumn(table, rows, -1).orElse(0)));
  }

  /**
   * Finds the column of labels beside the one that names the samples, if there is any other.
   *
   * @param above the rows before the first sample: a title and a header, or nothing
   */
  public static Optional<LabelColumn> beside(
      Table table, List<Row> above, List<Row> rows, int names) {
    for (Row header : above.reversed()) {
      OptionalInt column = headedColumn(header, names);
      if (column.isPresent()) {
        return Optional.of(new LabelColumn(table, rows, column.getAsInt()));
      }
    }
    // A title is narrower than a header, and a row of units repeats itself.
    int width = rows.isEmpty() ? 0 : rows.getFirst().cells().size();
    Optional<Row> header =
        above.reversed().stream()
            .filter(row -> Set.copyOf(row.cells()).size() >= width)
            .findFirst();
    OptionalInt besideBox = header.isEmpty() ? besideBox(rows, names) : OptionalInt.empty();
    if (besideBox.isPresent()) {
      return Optional.of(new LabelColumn(table, rows, besideBox.getAsInt()));
    }
    return OneHot.read(table, header, rows, names)
        .or(
            () ->
                onlyColumn(table, rows, names).stream()
                    .mapToObj(column -> new LabelColumn(table, rows, column))
                    .findFirst());
  }

  /** The column whose heading says that it holds labels. */
  public static OptionalInt headedColumn(Row header, int except) {
    for (Pattern heading : HEADINGS) {
      for (int column = 0; column < header.cells().size(); column++) {
        String letters = header.cell(column).toLowerCase(Locale.ROOT).replaceAll("[\\s_-]", "");
        if (column != except && heading.matcher(letters).matches()) {
          return OptionalInt.of(column);
        }
      }
    }
    return OptionalInt.empty();
  }

  private static OptionalInt onlyColumn(Table table, List<Row> rows, int except) {
    int[] filled = filledColumns(rows, except);
    if (filled.length > 1) {
      throw Problems.in(
          table.file().origin(),
          "%d of its columns could hold the labels. Give the right one the heading 'label'."
              .formatted(filled.length));
    }
    return IntStream.of(filled).findFirst();
  }

  /** A name beside the four numbers of a box, as Tiny ImageNet has it. */
  private static OptionalInt besideBox(List<Row> rows, int except) {
    int[] filled = filledColumns(rows, except);
    int[] words = IntStream.of(filled).filter(column -> !holdsNumbers(rows, column)).toArray();
    boolean found = words.length == 1 && filled.length == 1 + BOX_COORDINATES;
    return found ? OptionalInt.of(words[0]) : OptionalInt.empty();
  }

  private static int[] filledColumns(List<Row> rows, int except) {
    return rows.stream()
        .flatMapToInt(
            row -> IntStream.range(0, row.cells().size()).filter(i -> !row.cell(i).isEmpty()))
        .filter(column -> column != except)
        .distinct()
        .toArray();
  }

  private static boolean holdsNumbers(List<Row> rows, int column) {
    return rows.stream().allMatch(row -> row.cell(column).matches("-?\\d[\\d.,eE+-]*"));
  }
}
