package org.adderc.data.format;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.adderc.data.text.LabelColumn;
import org.adderc.data.text.Table;
import org.adderc.data.text.Table.Row;

/**
 * Where a table with one image on each row holds what.
 *
 * @param first the first sample's row
 * @param pixels a column for each pixel, or one column that holds all with spaces between them
 * @param split a column that names each row's split
 */
record PixelColumns(Row first, List<Integer> pixels, OptionalInt label, OptionalInt split) {
  private static final int FEWEST_PIXELS = 64;
  private static final Pattern NUMBER = Pattern.compile("-?\\d+([.,]\\d*)?([eE][-+]?\\d+)?");
  private static final Pattern SPACES = Pattern.compile(" +");
  private static final Pattern PIXEL = Pattern.compile("(?i)[a-z_ .]{0,8}\\d{1,9}([x_]\\d{1,9})?");
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final Pattern SPLIT = Pattern.compile("(?i)usage|split|set");
  private static final Pattern INDEX = Pattern.compile("(?i)|(image|row)?[ _]?id|index|unnamed.*");

  /** Tells from a table's first rows, and returns nothing if they hold no images. */
  static Optional<PixelColumns> of(Table head) {
    List<Row> rows = head.rows();
    int start = 0;
    while (start < rows.size() && !isSample(rows.get(start))) {
      start++;
    }
    List<Row> samples = rows.subList(start, rows.size());
    if (samples.isEmpty()) {
      return Optional.empty();
    }
    Optional<Row> header = start == 0 ? Optional.empty() : Optional.of(rows.get(start - 1));
    return header
        .flatMap(row -> headed(row, samples.getFirst()))
        .or(() -> unheaded(samples))
        .filter(columns -> samples.stream().anyMatch(columns::isMoreThanOneHot));
  }

  /** A row's pixels, as text. */
  List<String> values(Row row) {
    if (pixels.size() == 1) {
      return List.of(SPACES.split(row.cell(pixels.getFirst())));
    }
    return pixels.stream().map(row::cell).toList();
  }

  /** The side of a square of this many pixels, or 0. */
  static int side(int pixels) {
    int side = (int) Math.sqrt(pixels);
    return pixels >= FEWEST_PIXELS && side * side == pixels ? side : 0;
  }

  private static Optional<PixelColumns> headed(Row header, Row first) {
    List<Integer> packed = columns(first).filter(at -> isPacked(first.cell(at))).boxed().toList();
    List<Integer> pixels = packed.size() == 1 ? packed : inNumberedOrder(header);
    if (packed.size() != 1 && !isImage(pixels.size())) {
      return Optional.empty();
    }
    OptionalInt split = headedAs(header, SPLIT).findFirst();
    Set<Integer> taken = Set.copyOf(pixels);
    int[] others =
        columns(header)
            .filter(at -> !taken.contains(at) && at != split.orElse(-1))
            .filter(at -> !INDEX.matcher(header.cell(at)).matches())
            .toArray();
    OptionalInt label =
        others.length == 1 ? OptionalInt.of(others[0]) : LabelColumn.headedColumn(header, -1);
    return Optional.of(new PixelColumns(first, pixels, label, split));
  }

  /** A label comes first, unless that column is blank as a corner is, and the last one is not. */
  private static Optional<PixelColumns> unheaded(List<Row> samples) {
    Row first = samples.getFirst();
    int width = columns(first).filter(at -> !first.cell(at).isEmpty()).max().orElse(0) + 1;
    if (!isImage(width) && !isImage(width - 1)) {
      return Optional.empty();
    }
    OptionalInt label = OptionalInt.empty();
    if (!isImage(width)) {
      boolean comesLast = !varies(samples, 0) && varies(samples, width - 1);
      label = OptionalInt.of(comesLast ? width - 1 : 0);
    }
    int skipped = label.orElse(-1);
    List<Integer> pixels = IntStream.range(0, width).filter(at -> at != skipped).boxed().toList();
    return Optional.of(new PixelColumns(first, pixels, label, OptionalInt.empty()));
  }

  /** A table whose columns were sorted by name has pixel10 before pixel2. */
  private static List<Integer> inNumberedOrder(Row header) {
    Function<Integer, int[]> numbers =
        at ->
            DIGITS
                .matcher(header.cell(at))
                .results()
                .map(MatchResult::group)
                .mapToInt(Integer::parseInt)
                .toArray();
    return headedAs(header, PIXEL)
        .boxed()
        .sorted(Comparator.comparing(numbers, Arrays::compare))
        .toList();
  }

  private boolean isMoreThanOneHot(Row row) {
    List<String> marks = values(row).stream().filter(text -> !text.matches("0([.,]0*)?")).toList();
    return marks.size() > 1 || marks.stream().anyMatch(text -> !text.matches("1([.,]0*)?"));
  }

  /** A header may be numbers too, but those count up. */
  private static boolean isSample(Row row) {
    List<String> numbers = row.cells().stream().filter(NUMBER.asMatchPredicate()).toList();
    boolean counts =
        IntStream.of(0, 1)
            .anyMatch(
                from ->
                    IntStream.range(0, numbers.size())
                        .allMatch(at -> numbers.get(at).equals(Integer.toString(from + at))));
    return (numbers.size() >= FEWEST_PIXELS && !counts)
        || row.cells().stream().anyMatch(PixelColumns::isPacked);
  }

  private static boolean isPacked(String cell) {
    List<String> values = List.of(SPACES.split(cell));
    return isImage(values.size()) && values.stream().allMatch(NUMBER.asMatchPredicate());
  }

  private static boolean isImage(int values) {
    return side(values) > 0 || (values % 3 == 0 && side(values / 3) > 0);
  }

  private static boolean varies(List<Row> rows, int column) {
    return rows.stream().map(row -> row.cell(column)).distinct().count() > 1;
  }

  private static IntStream headedAs(Row header, Pattern heading) {
    return columns(header).filter(at -> heading.matcher(header.cell(at)).matches());
  }

  private static IntStream columns(Row row) {
    return IntStream.range(0, row.cells().size());
  }
}
