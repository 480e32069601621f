package org.adderc.tests.benchmark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Whose turn each JMH iteration is. Going round the cells spreads a machine's moods over all. */
record Schedule(List<Cell> warmUp, List<Cell> measured) {
  private static final String SEPARATOR = "\0\0";

  static Schedule of(List<Cell> cells, int rounds) {
    List<Cell> repeated = cells.stream().filter(cell -> !cell.isTimedOnce()).toList();
    List<Cell> measured = new ArrayList<>();
    for (int round = 0; round < rounds; round++) {
      measured.addAll(repeated);
    }
    cells.stream().filter(Cell::isTimedOnce).forEach(measured::add);
    return new Schedule(repeated, measured);
  }

  /** Every turn, as the text that JMH passes to its forked JVM. */
  String encodeTurns() {
    return Stream.concat(warmUp.stream(), measured.stream())
        .map(Cell::encode)
        .collect(Collectors.joining(SEPARATOR));
  }

  static List<Cell> decodeTurns(String text) {
    return Arrays.stream(text.split(SEPARATOR, -1)).map(Cell::decode).toList();
  }
}
