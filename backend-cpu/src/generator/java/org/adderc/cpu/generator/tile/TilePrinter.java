package org.adderc.cpu.generator.tile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.adderc.cpu.generator.source.Source;
import org.adderc.cpu.generator.source.VectorClass;
import org.adderc.cpu.generator.tile.InnerStep.SumType;
import org.adderc.cpu.generator.tile.TileBody.Cell;

/**
 * Prints the vector forms of {@code org.adderc.cpu.kernel.Tile}.
 *
 * <p>A tile is one method with no branch but its loops, so C2 neither boxes a vector nor throws the
 * code away when it meets a new layer. Its sums are locals, which become registers.
 */
public final class TilePrinter {
  /** In so small a tile, the loop and its bounds checks take as long as the arithmetic. */
  private static final int MOST_SUMS_UNROLLED = 10;

  /**
   * A quarter faster than one step a turn, and faster than two or four. {@code Steps} pads for it.
   */
  private static final int UNROLLED_STEPS = 3;

  private final InnerStep step;
  private final Source out;

  private TilePrinter(InnerStep step) {
    this.step = step;
    this.out =
        VectorClass.open(step.className(), "tiles of {@link Arithmetic#" + step.name() + "}");
  }

  public static List<Source> sources() {
    return InnerStep.ALL.stream().map(step -> new TilePrinter(step).printClass()).toList();
  }

  private Source printClass() {
    List<TileBody> tiles = new ArrayList<>();
    for (int rows : step.widest().keySet().stream().sorted(Comparator.reverseOrder()).toList()) {
      for (int width = step.widest().getOrDefault(rows, 0); width > 0; width--) {
        tiles.add(new TileBody(out, step, rows, width));
      }
    }
    printLookup(tiles);
    tiles.forEach(this::printTile);
    return out.close();
  }

  private void printLookup(List<TileBody> tiles) {
    out.open("static Tile of(int rows, int width)");
    for (TileBody tile : tiles) {
      out.open("if (rows == %d && width == %d)", tile.rows(), tile.width());
      out.line("return %s::tile%dx%d;", step.className(), tile.rows(), tile.width()).close();
    }
    out.line("throw new IllegalArgumentException(\"no such tile\");").close();
  }

  private void printTile(TileBody tile) {
    out.blank().line("private static void tile%dx%d(", tile.rows(), tile.width());
    out.open(
        "    float[] scalars, int first, float[] vectors, int origin, Steps steps, Sums sums)");
    out.line("int[] offsets = steps.offsets;").line("int k = 0;");
    if (step.sums() instanceof SumType.Floats) {
      printFloatSums(tile);
    } else {
      printIntegerSums(tile);
    }
    out.close();
  }

  private void printFloatSums(TileBody tile) {
    for (Cell cell : tile.cells()) {
      out.line("FloatVector %s = %s;", cell.name("c"), TileBody.seed(cell));
    }
    printLoops(tile);
    tile.cells().forEach(cell -> tile.printStore(cell.name("c"), cell));
  }

  /** Each word's halves are summed apart, and at the end join their seed twice. */
  private void printIntegerSums(TileBody tile) {
    for (Cell cell : tile.cells()) {
      out.line("ShortVector %s = ShortVector.zero(SHORTS);", cell.name("c"));
    }
    if (step.sums() instanceof SumType.Bytes(int run)) {
      new ByteTile(tile, run).print();
    } else {
      printLoops(tile);
    }
    out.line("IntVector lowHalves = IntVector.broadcast(INTS, 0xFFFF);");
    for (Cell cell : tile.cells()) {
      String total = cell.name("t");
      out.line("IntVector %s = %s.reinterpretAsInts();", total, cell.name("c"));
      out.line("%1$s = %1$s.and(lowHalves).add(%1$s.lanewise(LSHR, 16));", total);
      String sum = "%s.reinterpretAsInts().add(%s).add(%2$s)".formatted(TileBody.seed(cell), total);
      tile.printStore(sum + ".reinterpretAsFloats()", cell);
    }
  }

  private void printLoops(TileBody tile) {
    if (tile.rows() > 1 && tile.cells().size() <= MOST_SUMS_UNROLLED) {
      printLoop(tile, UNROLLED_STEPS);
    }
    printLoop(tile, 1);
  }

  private void printLoop(TileBody tile, int steps) {
    tile.openLoop(steps);
    tile.printTurn("c", steps);
    out.close();
  }
}
