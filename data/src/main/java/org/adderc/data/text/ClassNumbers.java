package org.adderc.data.text;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.adderc.data.file.Names;
import org.adderc.data.file.Problems;
import org.adderc.data.text.Table.Row;

/**
 * Numbers the labels of tables. Numbers stay as they are. Names follow the list of classes, or
 * without one are sorted, as folders are.
 */
public final class ClassNumbers {
  /** As integers, pandas and numpy.savetxt write them. "1.000" could be a thousand. */
  private static final Pattern NUMBER = Pattern.compile("\\+?\\d{1,9}([.,]0{1,2})?");

  private static final Pattern SCIENTIFIC = Pattern.compile("\\d([.,]\\d{1,20})?[eE]\\+0\\d");
  private static final Pattern NUMERIC = Pattern.compile("[-+\u2212]?[.,]?\\d[\\d.,]*");
  private static final Pattern MISSING = Pattern.compile("(?i)|#?n/?a|nan|null|[-?]");
  private static final String REMEDY = "Correct it, or list the classes in classes.txt.";

  private final List<String> names;
  private final Map<String, Integer> numbers = new HashMap<>();

  private ClassNumbers(List<String> names) {
    this.names = names;
    for (int number = 0; number < names.size(); number++) {
      numbers.putIfAbsent(Names.composed(names.get(number)), number);
    }
  }

  /** One numbering for all of a data set's tables, so that its splits agree. */
  public static ClassNumbers of(List<LabelColumn> columns, List<String> listed) {
    if (!listed.isEmpty()) {
      return new ClassNumbers(listed);
    }
    return new ClassNumbers(
        columns.stream()
            .map(LabelColumn::classes)
            .filter(classes -> !classes.isEmpty())
            .findFirst()
            .orElseGet(() -> sortedNames(columns)));
  }

  /** The classes' names by number; empty if the labels are numbers and there is no list. */
  public List<String> names() {
    return names;
  }

  public int[] labels(LabelColumn column) {
    boolean numbered = column.rows().stream().allMatch(row -> number(text(column, row)) >= 0);
    if (!numbered || !column.classes().isEmpty()) {
      return byName(column);
    }
    return column.rows().stream().mapToInt(row -> number(text(column, row))).toArray();
  }

  /** Takes each label for a name, even if it is a number. */
  public int[] byName(LabelColumn column) {
    return column.rows().stream().mapToInt(row -> named(column, row)).toArray();
  }

  private int named(LabelColumn column, Row row) {
    String text = text(column, row);
    Integer number = numbers.get(text);
    if (number == null) {
      throw column
          .table()
          .problem(
              row,
              "has the label %s, which is not in the list of classes. Correct one of them."
                  .formatted(Problems.quote(text)));
    }
    return number;
  }

  private static List<String> sortedNames(List<LabelColumn> columns) {
    SortedSet<String> names = new TreeSet<>(Names.ORDER);
    Map<String, String> spellings = new HashMap<>();
    String first = null;
    for (LabelColumn column : columns) {
      for (Row row : column.rows()) {
        String text = text(column, row);
        first = first == null ? text : first;
        requireLabel(column, row, text);
        // One stray spelling would become a class, and shift the numbers of those after it.
        boolean isName = number(text) < 0;
        String like = spellings.computeIfAbsent(text.toLowerCase(Locale.ROOT), _ -> text);
        if (isName != (number(first) < 0) || !like.equals(text)) {
          String other = like.equals(text) ? first : like;
          throw column
              .table()
              .problem(
                  row,
                  "has the label %s, but an earlier line has %s. %s"
                      .formatted(Problems.quote(text), Problems.quote(other), REMEDY));
        }
        if (isName) {
          names.add(text);
        }
      }
    }
    return List.copyOf(names);
  }

  private static void requireLabel(LabelColumn column, Row row, String text) {
    if (MISSING.matcher(text).matches()) {
      throw column.table().problem(row, "has no label. Give it one, or remove the line.");
    }
    if (text.contains("\n")) {
      throw column.table().problem(row, "has a label that runs over lines. Check its quotes.");
    }
    if (text.chars().anyMatch(Character::isISOControl)) {
      throw column
          .table()
          .problem(
              row,
              "has a control code in the label %s. Remove it.".formatted(Problems.quote(text)));
    }
    boolean numeric = NUMERIC.matcher(text).matches() || SCIENTIFIC.matcher(text).matches();
    if (numeric && number(text) < 0) {
      throw column
          .table()
          .problem(
              row,
              "has the label %s. Number the classes with whole numbers from 0."
                  .formatted(Problems.quote(text)));
    }
    if (!US_ASCII.newEncoder().canEncode(text)) {
      column.table().file().requireKnownEncoding();
    }
  }

  private static String text(LabelColumn column, Row row) {
    return Names.composed(row.cell(column.column()));
  }

  /** Returns the class number that a text spells, or -1. */
  private static int number(String text) {
    if (!NUMBER.matcher(text).matches() && !SCIENTIFIC.matcher(text).matches()) {
      return -1;
    }
    double value = Double.parseDouble(text.replace(',', '.'));
    return value == (int) value ? (int) value : -1;
  }
}
