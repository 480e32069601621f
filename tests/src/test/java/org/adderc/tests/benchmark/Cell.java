package org.adderc.tests.benchmark;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One figure of the tables.
 *
 * @param column the engine's title, or the name of a file that was given
 */
record Cell(Row row, String column, Engine engine, Path file, boolean hasRandomWeights) {
  /** No path holds this character. */
  private static final String SEPARATOR = "\0";

  /** The input values in 32 of CIFAR's images. */
  private static final int LARGEST_QUICK_INPUT = 32 * 3 * 32 * 32;

  /** Whether a single run takes seconds, so that it needs no warm-up and can afford no repeats. */
  boolean isTimedOnce() {
    return engine == Engine.ORT_ADDER
        && row.shape().stream().reduce(1, Math::multiplyExact) > LARGEST_QUICK_INPUT;
  }

  String encode() {
    return String.join(
        SEPARATOR,
        row.model(),
        row.shape().stream().map(String::valueOf).collect(Collectors.joining("x")),
        String.valueOf(row.threads()),
        column,
        engine.name(),
        file.toString(),
        String.valueOf(hasRandomWeights));
  }

  static Cell decode(String text) {
    String[] parts = text.split(SEPARATOR, -1);
    List<Integer> shape = Arrays.stream(parts[1].split("x", -1)).map(Integer::valueOf).toList();
    return new Cell(
        new Row(parts[0], shape, Integer.parseInt(parts[2])),
        parts[3],
        Engine.valueOf(parts[4]),
        Path.of(parts[5]),
        Boolean.parseBoolean(parts[6]));
  }
}
