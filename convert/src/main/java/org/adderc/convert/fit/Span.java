package org.adderc.convert.fit;

import java.util.List;
import java.util.stream.IntStream;

/** The consecutive indices from {@code start} up to, but not including, {@code end}. */
record Span(int start, int end) {
  static Span upTo(int end) {
    return new Span(0, end);
  }

  int size() {
    return end - start;
  }

  /** Cuts this into pieces of one size, and a last piece that may be smaller. */
  List<Span> split(int pieceSize) {
    return IntStream.range(0, Math.ceilDiv(size(), pieceSize))
        .map(piece -> start + piece * pieceSize)
        .mapToObj(from -> new Span(from, Math.min(from + pieceSize, end)))
        .toList();
  }

  /** Cuts this into the fewest pieces of at most a given size, all about equal. */
  List<Span> splitEvenly(int largest) {
    return split(Math.ceilDiv(size(), Math.ceilDiv(size(), largest)));
  }
}
