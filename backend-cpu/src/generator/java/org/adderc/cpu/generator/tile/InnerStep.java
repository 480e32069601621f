package org.adderc.cpu.generator.tile;

import java.util.List;
import java.util.Map;

/**
 * What a tile does with one vector x and one broadcast scalar w, as source patterns.
 *
 * @param name the constant of {@code org.adderc.cpu.kernel.Arithmetic} that it implements
 * @param className the generated class
 * @param operandType the type of x and w
 * @param update the next sum, from (sum, x, w)
 * @param widest for each tile height, the most vectors that {@code Tiling} asks for
 */
record InnerStep(
    String name,
    String className,
    String operandType,
    String update,
    SumType sums,
    Map<Integer, Integer> widest) {

  /** The lanes in which a tile's loop sums. */
  sealed interface SumType {
    record Floats() implements SumType {}

    /** They start at zero, and are widened when the tile ends. */
    record Shorts() implements SumType {}

    /** They are widened to 16 bits after each run of steps. */
    record Bytes(int run) implements SumType {}
  }

  private static final Map<Integer, Integer> SHAPES = Map.of(8, 3, 4, 4, 1, 4);

  private static final String MAX_SUM = "%1$s.add(%2$s.max(%3$s))";

  static final List<InnerStep> ALL =
      List.of(
          new InnerStep(
              "PRODUCT",
              "ProductTiles",
              "FloatVector",
              "%2$s.fma(%3$s, %1$s)",
              new SumType.Floats(),
              SHAPES),
          // Java's float max pays for its NaN and −0 rules, and is five times slower.
          new InnerStep(
              "MAX_SUM",
              "MaxSumTiles",
              "IntVector",
              "%1$s.add(%2$s.max(%3$s).reinterpretAsFloats())",
              new SumType.Floats(),
              SHAPES),
          new InnerStep(
              "PAIRS",
              "PairTiles",
              "ShortVector",
              MAX_SUM,
              new SumType.Shorts(),
              Map.of(4, 4, 1, 4)),
          quads(6, 2),
          quads(5, 3),
          quads(4, 3));

  private static InnerStep quads(int bits, int width) {
    SumType sums = new SumType.Bytes(1 << (Byte.SIZE - bits));
    return new InnerStep(
        "QUADS_" + bits,
        "Quad%dTiles".formatted(bits),
        "ByteVector",
        MAX_SUM,
        sums,
        Map.of(4, width, 1, 4));
  }

  /** The source that views a vector of one type as an operand. */
  String view(String type) {
    return type.equals(operandType)
        ? ""
        : ".reinterpretAs%ss()".formatted(operandType.replace("Vector", ""));
  }
}
