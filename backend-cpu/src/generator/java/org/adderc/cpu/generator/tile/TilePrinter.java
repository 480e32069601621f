package org.adderc.cpu.generator.tile;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.adderc.cpu.generator.source.Source;

/**
 * Prints the vector forms of {@code org.adderc.cpu.kernel.Tile}.
 *
 * <p>A tile is one method with no branch but its loops, so C2 neither boxes a vector nor throws the
 * code away when it meets a new layer. Its sums are locals, which become registers.
 */
public final class TilePrinter {
  private static final String PACKAGE = "org.adderc.cpu.kernel";

  /** The most vectors for each height, as {@code Tiling} uses them. */
  private static final Map<Integer, Integer> WIDEST = Map.of(8, 3, 4, 4, 1, 4);

  /** In so small a tile, the loop and its bounds checks take as long as the arithmetic. */
  private static final int MOST_SUMS_UNROLLED = 8;

  /**
   * A quarter faster than one step a turn, and faster than two or four. {@code Steps} pads for it.
   */
  private static final int UNROLLED_STEPS = 3;

  private final InnerStep step;
  private final Source out;

  private TilePrinter(InnerStep step) {
    this.step = step;
    this.out = new Source(PACKAGE, step.className(), "jdk.incubator.vector.*");
  }

  public static List<Source> sources() {
    List<Source> sources = new ArrayList<>();
    for (InnerStep step : InnerStep.ALL) {
      sources.add(new TilePrinter(step).printClass());
    }
    return sources;
  }

  private Source printClass() {
    out.line("/** The vector tiles of {@link Arithmetic#%s}. */", step.name());
    out.open("final class %s", step.className());
    out.line("private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;");
    if (step.narrow()) {
      out.line("private static final VectorSpecies<Short> SHORTS = FLOATS.withLanes(short.class);");
    }
    out.line("private static final int LANES = FLOATS.length();").blank();
    out.line("private %s() {}", step.className()).blank();
    printLookup();
    for (int rows : step.rows()) {
      for (int width = WIDEST.getOrDefault(rows, 0); width > 0; width--) {
        out.blank();
        printTile(rows, width);
      }
    }
    return out.close();
  }

  private void printLookup() {
    out.open("static Tile of(int rows, int width)");
    for (int rows : step.rows()) {
      for (int width = WIDEST.getOrDefault(rows, 0); width > 0; width--) {
        out.open("if (rows == %d && width == %d)", rows, width);
        out.line("return %s::tile%dx%d;", step.className(), rows, width).close();
      }
    }
    out.line("throw new IllegalArgumentException(\"no such tile\");").close();
  }

  private void printTile(int rows, int width) {
    out.line("private static void tile%dx%d(", rows, width);
    out.open(
        "    float[] scalars, int first, float[] vectors, int origin, Steps steps, Sums sums)");
    printStart(rows, width);
    out.line("int[] offsets = steps.offsets;");
    printLoops(rows, width);
    if (step.narrow()) {
      printWidening(rows, width);
    } else {
      printStores(rows, width);
    }
    out.close();
  }

  /**
   * Neither loop is a counted one. C2 would nest that in a second loop for safepoints, run out of
   * integer registers and keep indexes in vector ones: 88 instead of 106 G pairs/s.
   */
  private void printLoops(int rows, int width) {
    out.line("int k = 0;");
    if (rows > 1 && rows * width <= MOST_SUMS_UNROLLED) {
      int last = UNROLLED_STEPS - 1;
      out.open(
          "for (int last; (last = offsets[k + %d]) >= 0; k += %d, first += %d)",
          last, UNROLLED_STEPS, UNROLLED_STEPS * rows);
      for (int copy = 0; copy <= last; copy++) {
        String offset = copy == last ? "last" : "offsets[k + %d]".formatted(copy);
        printStep("_" + copy, offset, copy * rows, rows, width);
      }
      out.close();
    }
    out.open("for (int offset; (offset = offsets[k]) >= 0; k++, first += %d)", rows);
    printStep("", "offset", 0, rows, width);
    out.close();
  }

  /** The suffix keeps its locals apart from those of other steps in the same loop. */
  private void printStep(String suffix, String offset, int firstScalar, int rows, int width) {
    out.line("int at%s = origin + %s;", suffix, offset);
    for (int column = 0; column < width; column++) {
      String load =
          "FloatVector.fromArray(FLOATS, vectors, at%s%s)".formatted(suffix, lanes(column));
      out.line("%s x%d%s = %s%s;", step.operandType(), column, suffix, load, step.view());
    }
    for (int row = 0; row < rows; row++) {
      printRow(suffix, firstScalar, row, width);
    }
  }

  private void printStart(int rows, int width) {
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < width; column++) {
        if (step.narrow()) {
          out.line("ShortVector %s = ShortVector.zero(SHORTS);", sum(row, column));
        } else {
          out.line("FloatVector %s = %s;", sum(row, column), seed(Integer.toString(row), column));
        }
      }
    }
  }

  private void printRow(String suffix, int firstScalar, int row, int width) {
    String scalar = "scalars[first + %d]".formatted(firstScalar + row);
    out.line(
        "%s w%d%s = FloatVector.broadcast(FLOATS, %s)%s;",
        step.operandType(), row, suffix, scalar, step.view());
    for (int column = 0; column < width; column++) {
      String sum = sum(row, column);
      out.line(
          "%s = %s;", sum, step.update().formatted(sum, "x" + column + suffix, "w" + row + suffix));
    }
  }

  private void printStores(int rows, int width) {
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < width; column++) {
        printStore(sum(row, column), Integer.toString(row), column);
      }
    }
  }

  /** Goes through memory and a loop: unrolled, it takes C2 past its limit on inlining. */
  private void printWidening(int rows, int width) {
    out.line("float[] halves = sums.spare;").line("int start = sums.spareStart;");
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < width; column++) {
        out.line(
            "%s.reinterpretAsFloats().intoArray(halves, start%s);",
            sum(row, column), lanes(row * width + column));
      }
    }
    out.open("for (int row = 0; row < %d; row++)", rows);
    for (int column = 0; column < width; column++) {
      String name = "h" + column;
      String index = "start + row * %d * LANES%s".formatted(width, lanes(column));
      out.line(
          "IntVector %s = FloatVector.fromArray(FLOATS, halves, %s).reinterpretAsInts();",
          name, index);
      out.line("%1$s = %1$s.and(0xFFFF).add(%1$s.lanewise(VectorOperators.LSHR, 16));", name);
      String total =
          "%s.add(%s.convert(VectorOperators.I2F, 0))".formatted(seed("row", column), name);
      printStore(total, "row", column);
    }
    out.close();
  }

  private void printStore(String value, String row, int column) {
    out.line(
        "%s.intoArray(sums.target, sums.targetStart + %s * sums.targetStride%s);",
        value, row, lanes(column));
  }

  private static String seed(String row, int column) {
    return "FloatVector.fromArray(FLOATS, sums.seed, sums.seedStart + %s * sums.seedStride%s)"
        .formatted(row, lanes(column));
  }

  private static String sum(int row, int column) {
    return "c%d%d".formatted(row, column);
  }

  private static String lanes(int column) {
    return column == 0 ? "" : " + %d * LANES".formatted(column);
  }
}
