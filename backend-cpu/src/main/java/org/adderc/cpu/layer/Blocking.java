package org.adderc.cpu.layer;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.adderc.cpu.kernel.Span;
import org.adderc.cpu.kernel.Steps;
import org.adderc.cpu.kernel.Tiling;

/**
 * How the sums of one group are cut up, which is also the order of its packed weights: by block of
 * filters, by span of steps, by tile, by step, and by row within the tile. Row m·T + t of a block
 * is term t of its filter m.
 */
record Blocking(List<Block> blocks, List<Span> depths) {
  /** The vectors that a tile's column reads in one span of steps fit the nearest cache. */
  private static final int CACHED_FLOATS = 5 * 1024;

  /**
   * Filters that go through the epilogue together.
   *
   * @param tiles cut its rows, and may reach past the last
   * @param firstRow counts the rows of earlier blocks, with those past their ends
   */
  record Block(Span filters, List<Span> tiles, int firstRow) {
    int height() {
      return tiles.getLast().end();
    }
  }

  /** With so many filters in each block but the last, and a rule that cuts a block's rows. */
  static Blocking of(Layer layer, int filters, Tiling tiling, IntFunction<List<Span>> cut) {
    List<Block> blocks = new ArrayList<>();
    int firstRow = 0;
    for (int start = 0; start < layer.filters; start += filters) {
      int count = Math.min(filters, layer.filters - start);
      blocks.add(new Block(new Span(start, count), cut.apply(count * layer.terms), firstRow));
      firstRow += blocks.getLast().height();
    }
    int turn = layer.arithmetic().stepsPerTurn();
    int most = Math.min(CACHED_FLOATS / tiling.panel(), Steps.MAX);
    List<Span> depths =
        Span.evenly(layer.depth() / turn, most / turn).stream()
            .map(turns -> new Span(turns.start() * turn, turns.size() * turn))
            .toList();
    return new Blocking(blocks, depths);
  }

  /** The rows of all blocks. */
  int height() {
    return blocks.getLast().firstRow() + blocks.getLast().height();
  }

  /** The rows of the largest block. */
  int blockHeight() {
    return blocks.stream().mapToInt(Block::height).max().orElseThrow();
  }

  int depth() {
    return depths.getLast().end();
  }
}
