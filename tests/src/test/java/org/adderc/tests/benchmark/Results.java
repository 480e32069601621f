package org.adderc.tests.benchmark;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/** The time of every turn, and the tables that sum them up. */
final class Results {
  private static final String RANDOM = "†";

  private final Map<Cell, List<Double>> millisPerImage = new LinkedHashMap<>();
  private final boolean takesFastest;

  /** A figure is a cell's fastest turn, or else its median one. */
  Results(boolean takesFastest) {
    this.takesFastest = takesFastest;
  }

  void add(Cell cell, double millisPerBatch) {
    millisPerImage
        .computeIfAbsent(cell, _ -> new ArrayList<>())
        .add(millisPerBatch / cell.row().batch());
  }

  String toMarkdown() {
    boolean anyRandom = millisPerImage.keySet().stream().anyMatch(Cell::hasRandomWeights);
    return times()
        + ratios("Time as a multiple of ORT CNN's:", this::floatPeer)
        + ratios("Time as a multiple of ORT int8's:", this::integerPeer)
        + ratios("Time as a multiple of one term's:", this::withOneTerm)
        + speedUps()
        + (anyRandom ? "\n" + RANDOM + " Random weights.\n" : "");
  }

  private String times() {
    String turn = takesFastest ? "fastest" : "median";
    Table table = new Table("Milliseconds per image (" + turn + " turn; * is a single run):");
    Map<Row, Double> noise = new LinkedHashMap<>();
    for (Cell cell : millisPerImage.keySet()) {
      String figure = format(time(cell) < 100 ? "%.3g" : "%,.0f", time(cell));
      table.put(cell.row(), cell.column(), figure + (cell.isTimedOnce() ? "*" : "") + mark(cell));
      noise.merge(cell.row(), deviation(cell), Math::max);
    }
    noise.forEach((row, share) -> table.put(row, "Noise", format("%.0f%%", 100 * share)));
    return table.toMarkdown();
  }

  private String ratios(String caption, Function<Cell, Optional<Cell>> divisor) {
    Table table = new Table(caption);
    for (Cell cell : millisPerImage.keySet()) {
      divisor.apply(cell).ifPresent(other -> put(table, cell, time(cell) / time(other)));
    }
    return table.toMarkdown();
  }

  private String speedUps() {
    Table table = new Table("Speed as a multiple of one thread's:");
    for (Cell cell : millisPerImage.keySet()) {
      find(cell, cell.row().on(1), other -> other.column().equals(cell.column()))
          .ifPresent(single -> put(table, cell, time(single) / time(cell)));
    }
    return table.toMarkdown();
  }

  private Optional<Cell> floatPeer(Cell cell) {
    return find(cell, cell.row(), other -> other.engine() == Engine.ORT_CNN);
  }

  private Optional<Cell> integerPeer(Cell cell) {
    return find(cell, cell.row(), other -> other.engine() == Engine.ORT_CNN_INT8)
        .filter(_ -> isGiven(cell) || cell.engine().form().isQuantized());
  }

  private Optional<Cell> withOneTerm(Cell cell) {
    Form form = cell.engine().form();
    Form single = new Form(1, form.bits());
    Predicate<Cell> isOurs = other -> !isGiven(other) && !other.engine().isOnnxRuntime();
    return find(cell, cell.row(), isOurs.and(other -> other.engine().form().equals(single)))
        .filter(_ -> form.terms() > 1);
  }

  private static boolean isGiven(Cell cell) {
    return !cell.column().equals(cell.engine().title());
  }

  /** Another cell than the given one. */
  private Optional<Cell> find(Cell cell, Row row, Predicate<Cell> test) {
    return millisPerImage.keySet().stream()
        .filter(other -> other.row().equals(row) && !other.equals(cell) && test.test(other))
        .findFirst();
  }

  private static void put(Table table, Cell cell, double ratio) {
    table.put(cell.row(), cell.column(), format(ratio < 10 ? "%.2f" : "%.0f", ratio) + mark(cell));
  }

  private static String mark(Cell cell) {
    return cell.hasRandomWeights() ? RANDOM : "";
  }

  /** The median distance of a turn from the cell's median, as a share. */
  private double deviation(Cell cell) {
    double median = median(turns(cell));
    return median(turns(cell).map(turn -> Math.abs(turn / median - 1)));
  }

  private double time(Cell cell) {
    return takesFastest ? turns(cell).min().orElseThrow() : median(turns(cell));
  }

  private DoubleStream turns(Cell cell) {
    return millisPerImage.get(cell).stream().mapToDouble(Double::doubleValue);
  }

  private static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  private static String format(String pattern, double value) {
    return String.format(Locale.ROOT, pattern, value);
  }
}
