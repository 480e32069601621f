package org.adderc.cpu.kernel;

import java.util.List;

/**
 * The tiles that cover a block of sums, to any depth. For each block of steps, a column's vectors
 * stay in the nearest cache while the scalars of all rows stream past.
 */
public final class TileGrid {
  private final int[] rowStarts;
  private final int[] columnStarts;
  private final int height;

  /** By column, and by row. */
  private final Kernel<Tile>[][] tiles;

  @SuppressWarnings("unchecked") // Java has no generic arrays, and a list costs a cast per tile.
  public TileGrid(KernelSet kernels, Arithmetic arithmetic, List<Span> rows, List<Span> columns) {
    rowStarts = rows.stream().mapToInt(Span::start).toArray();
    columnStarts = columns.stream().mapToInt(Span::start).toArray();
    height = rows.getLast().end();
    tiles = (Kernel<Tile>[][]) new Kernel<?>[columns.size()][];
    for (int column = 0; column < tiles.length; column++) {
      int size = columns.get(column).size();
      boolean repeats = column > 0 && size == columns.get(column - 1).size();
      tiles[column] =
          repeats
              ? tiles[column - 1]
              : rows.stream()
                  .map(row -> kernels.tile(arithmetic, row.size(), size / Machine.LANES))
                  .toArray(Kernel[]::new);
    }
  }

  /**
   * As {@link Tile#run}, with the scalars in order of block, of span of rows, of step and of row.
   * All rows start from one seed, which lies in the same array as the target.
   */
  public void run(
      float[] scalars, int first, float[] vectors, int origin, Steps[] blocks, Sums sums) {
    int seed = sums.seedStart;
    int target = sums.targetStart;
    int pitch = sums.targetStride;
    sums.seedStride = 0;
    for (Steps steps : blocks) {
      int count = steps.count();
      for (int column = 0; column < tiles.length; column++) {
        Kernel<Tile>[] byRow = tiles[column];
        int left = columnStarts[column];
        for (int row = 0; row < byRow.length; row++) {
          int top = rowStarts[row];
          sums.seedStart = seed + top * sums.seedStride + left;
          sums.targetStart = target + top * pitch + left;
          byRow[row].get().run(scalars, first + top * count, vectors, origin + left, steps, sums);
        }
      }
      first += height * count;
      seed = target;
      sums.seedStride = pitch;
    }
  }
}
