package org.adderc.cpu.kernel;

import java.util.ArrayList;
import java.util.List;

/**
 * Covers a block of sums with tiles of one shape, and its edges with smaller ones.
 *
 * @param height in rows
 * @param width in vectors
 */
public record Tiling(int height, int width) {
  /**
   * The shape with the most sums that C2 keeps in registers. Of 16, 6×2 spills, and loses a third.
   */
  public static final Tiling LARGEST =
      Machine.hasOnly16Registers() ? new Tiling(4, 2) : new Tiling(8, 3);

  public static final Tiling ONE_ROW = new Tiling(1, 4);

  private static final int LOW = 4;

  /** The shape with the most columns. */
  public static final Tiling WIDEST = Machine.hasOnly16Registers() ? LARGEST : new Tiling(LOW, 4);

  /** What a step costs besides its arithmetic: loads, bounds checks and the loop. */
  private static final double STEP_CYCLES = 0.8;

  /**
   * The largest shapes that an arithmetic has tiles of, the widest last. An integer tile's code is
   * longer for its size, so it is smaller: see {@code KernelsTest.noKernelIsTooLongForC1}.
   */
  public static List<Tiling> shapes(Arithmetic arithmetic) {
    if (Machine.hasOnly16Registers()) {
      return List.of(LARGEST);
    }
    return switch (arithmetic) {
      case PRODUCT, MAX_SUM -> List.of(LARGEST, WIDEST);
      case PAIRS -> List.of(WIDEST);
      case QUADS_6 -> List.of(new Tiling(LOW, 2));
      case QUADS_5, QUADS_4 -> List.of(new Tiling(LOW, 3));
    };
  }

  /** The tiling that covers a block in the fewest cycles, of those that all floats have. */
  public static Tiling best(int rows, int columns) {
    return best(Arithmetic.MAX_SUM, rows, columns);
  }

  /** The tiling that covers a block in the fewest cycles. */
  public static Tiling best(Arithmetic arithmetic, int rows, int columns) {
    Tiling best = rows == 1 ? ONE_ROW : shapes(arithmetic).getFirst();
    for (Tiling choice : shapes(arithmetic)) {
      if (choice.cycles(rows, columns) < best.cycles(rows, columns)) {
        best = choice;
      }
    }
    return best;
  }

  /** A count, rounded up to whole vectors. */
  public static int wholeVectors(int count) {
    return Math.ceilDiv(count, Machine.LANES) * Machine.LANES;
  }

  /** The columns of one full tile. */
  public int panel() {
    return width * Machine.LANES;
  }

  /** Cuts rows into tile heights. Tiles of one row are slow, so the last may reach past the end. */
  public List<Span> rows(int count) {
    List<Span> spans = new ArrayList<>();
    for (int start = 0; start < count; start = spans.getLast().end()) {
      int left = count - start;
      boolean lowFitsBetter = left <= LOW || (left > height && left <= 2 * LOW);
      spans.add(new Span(start, Math.min(height, left == 1 ? 1 : lowFitsBetter ? LOW : height)));
    }
    return spans;
  }

  /**
   * Cuts columns into tile widths, the narrower ones last, so that the others start on cache lines.
   * The last may reach past the end by part of a vector.
   */
  public List<Span> columns(int count) {
    List<Span> spans = new ArrayList<>();
    int left = Math.ceilDiv(count, Machine.LANES);
    for (int tiles = Math.ceilDiv(left, width); tiles > 0; tiles--) {
      int vectors = Math.ceilDiv(left, tiles);
      spans.add(new Span(spans.isEmpty() ? 0 : spans.getLast().end(), vectors * Machine.LANES));
      left -= vectors;
    }
    return spans;
  }

  /** An estimate for one step over a whole block, at two vector operations per cycle. */
  public double cycles(int rowCount, int columnCount) {
    List<Span> rows = rows(rowCount);
    int vectors = Math.ceilDiv(columnCount, Machine.LANES);
    double tiles = (double) rows.size() * Math.ceilDiv(vectors, width);
    return rows.getLast().end() * (vectors / 2.0) + tiles * STEP_CYCLES;
  }
}
