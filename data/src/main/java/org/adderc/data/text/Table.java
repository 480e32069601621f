package org.adderc.data.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adderc.core.InvalidDataException;
import org.adderc.data.file.Problems;

/** The rows of a CSV file, whatever its separator, without blank rows and comments. */
public record Table(TextFile file, char separator, List<Row> rows) {
  /** On a tie these beat the comma, which also occurs inside names. */
  private static final List<Character> RARER_SEPARATORS = List.of('|', ';', '\t');

  /** A comment, or Excel's note of the separator. */
  private static final Pattern NOTE = Pattern.compile("# .*|sep=.?");

  public Table {
    rows = List.copyOf(rows);
  }

  /** A row's trimmed cells, and the line of the file on which it starts. */
  public record Row(long line, List<String> cells) {
    public Row {
      cells = cells.stream().map(TextFile::trim).toList();
    }

    /** Returns a cell, which is empty beyond the row's end. */
    public String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    boolean isBlank() {
      return cells.stream().allMatch(String::isEmpty);
    }
  }

  public static Table parse(TextFile file) {
    Reading best = Reading.best(file);
    if (!best.whole()) {
      throw Problems.in(
          file.origin(),
          "has a stray quote, on line %d or soon after. Close it, or remove it."
              .formatted(best.rows().isEmpty() ? 1 : best.rows().getLast().line() + 1));
    }
    return new Table(file, best.separator(), best.rows());
  }

  /** The first few rows of a file of any size. */
  public static Table parseHead(Path file) {
    TextFile head = TextFile.head(file);
    Reading best = Reading.best(head);
    return new Table(head, best.separator(), best.rows());
  }

  /** Reads the rows of a text that has this table's separator, as they are asked for. */
  public Stream<Row> rowsOf(Reader text) {
    return rowsOf(text, separator);
  }

  public int width() {
    return rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
  }

  /** Reads each row's first cell as a name, which may hold spaces, then a space and one word. */
  public Table splitAtLastSpace() {
    return new Table(file, separator, rows.stream().map(Table::splitAtLastSpace).toList());
  }

  /** The error for something on a row of this table. */
  public InvalidDataException problem(Row row, String problem) {
    return Problems.in(file.origin(), "line " + row.line() + " " + problem);
  }

  private static Stream<Row> rowsOf(Reader text, char separator) {
    var reader =
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(true);
    // One line may hold every label.
    var handler = CsvRecordHandler.builder().maxFields(Integer.MAX_VALUE).build();
    return reader.build(handler, text).stream()
        .map(record -> new Row(record.getStartingLineNumber(), record.getFields()))
        .filter(row -> !row.isBlank() && !NOTE.matcher(row.cell(0)).matches());
  }

  private static Row splitAtLastSpace(Row row) {
    String text = row.cell(0);
    int space = Math.max(0, text.lastIndexOf(' '));
    return new Row(row.line(), List.of(text.substring(0, space), text.substring(space)));
  }

  /** The rows that one separator gives, up to the first that it leaves ill-formed. */
  private record Reading(char separator, List<Row> rows, boolean whole) {
    static Reading best(TextFile file) {
      Reading best = of(file, ',');
      for (char separator : RARER_SEPARATORS) {
        if (file.text().indexOf(separator) >= 0) {
          Reading other = of(file, separator);
          best = other.score() > 0 && other.score() >= best.score() ? other : best;
        }
      }
      return best;
    }

    static Reading of(TextFile file, char separator) {
      List<Row> rows = new ArrayList<>();
      try {
        rowsOf(new StringReader(file.text()), separator).forEachOrdered(rows::add);
        return new Reading(separator, rows, true);
      } catch (CsvParseException _) {
        return new Reading(separator, rows, false);
      }
    }

    /** The right separator cuts the most rows into the same number of cells. */
    long score() {
      var counts =
          rows.stream()
              .filter(row -> row.cells().size() > 1)
              .collect(Collectors.groupingBy(row -> row.cells().size(), Collectors.counting()));
      return counts.isEmpty() ? 0 : Collections.max(counts.values());
    }
  }
}
