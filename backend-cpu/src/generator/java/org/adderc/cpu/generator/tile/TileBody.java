package org.adderc.cpu.generator.tile;

import java.util.List;
import java.util.stream.IntStream;
import org.adderc.cpu.generator.source.Source;

/** Prints the parts that the body of every tile has. */
record TileBody(Source out, InnerStep step, int rows, int width) {
  /** One of the tile's sums. */
  record Cell(int row, int column) {
    String name(String prefix) {
      return prefix + row + column;
    }
  }

  List<Cell> cells() {
    return IntStream.range(0, rows).boxed().flatMap(row -> row(row).stream()).toList();
  }

  List<Cell> row(int row) {
    return IntStream.range(0, width).mapToObj(column -> new Cell(row, column)).toList();
  }

  /**
   * Opens a loop that takes some steps a turn. It is not a counted one: C2 would nest that in a
   * second loop for safepoints, run out of integer registers and keep indexes in vector ones, for
   * 88 instead of 106 G pairs/s.
   */
  void openLoop(int steps) {
    out.open(
        "for (int last; (last = offsets[k + %d]) >= 0; k += %d, first += %d)",
        steps - 1, steps, steps * rows);
  }

  /** Prints the steps of one turn, into the sums whose names have a prefix. */
  void printTurn(String sums, int steps) {
    for (int index = 0; index < steps; index++) {
      printLoads(index, steps);
      for (int row = 0; row < rows; row++) {
        printBroadcast(index, steps, row);
        for (Cell cell : row(row)) {
          printUpdate(sums, cell, index, steps);
        }
      }
    }
  }

  /** For one of a turn's steps, the last of which has its offset in {@code last}. */
  void printLoads(int index, int steps) {
    String suffix = suffix(index, steps);
    String offset = index == steps - 1 ? "last" : "offsets[k + %d]".formatted(index);
    out.line("int at%s = origin + %s;", suffix, offset);
    for (int column = 0; column < width; column++) {
      out.line(
          "%s x%d%s = FloatVector.fromArray(FLOATS, vectors, at%s%s)%s;",
          step.operandType(), column, suffix, suffix, lanes(column), step.view("FloatVector"));
    }
  }

  /** C2 broadcasts an int straight from memory, but a float through a register: 6% slower. */
  void printBroadcast(int index, int steps, int row) {
    out.line(
        "%s w%d%s = IntVector.broadcast(INTS, Float.floatToRawIntBits(scalars[first + %d]))%s;",
        step.operandType(), row, suffix(index, steps), index * rows + row, step.view("IntVector"));
  }

  void printUpdate(String sums, Cell cell, int index, int steps) {
    String sum = cell.name(sums);
    String x = "x" + cell.column() + suffix(index, steps);
    String w = "w" + cell.row() + suffix(index, steps);
    out.line("%s = %s;", sum, step.update().formatted(sum, x, w));
  }

  void printStore(String value, Cell cell) {
    out.line(
        "%s.intoArray(sums.target, sums.targetStart + %d * sums.targetStride%s);",
        value, cell.row(), lanes(cell.column()));
  }

  static String seed(Cell cell) {
    return "FloatVector.fromArray(FLOATS, sums.seed, sums.seedStart + %d * sums.seedStride%s)"
        .formatted(cell.row(), lanes(cell.column()));
  }

  private static String suffix(int index, int steps) {
    return steps == 1 ? "" : "_" + index;
  }

  private static String lanes(int vectors) {
    return vectors == 0 ? "" : " + %d * LANES".formatted(vectors);
  }
}
