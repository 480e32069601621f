package org.adderc.cpu.generator.tile;

import java.util.List;

/**
 * What a tile does with one vector x and one broadcast scalar w, as source patterns.
 *
 * @param name the constant of {@code org.adderc.cpu.kernel.Arithmetic} that it implements
 * @param className the generated class
 * @param operandType the type of x and w
 * @param view turns a FloatVector into that type
 * @param update the next sum, from (sum, x, w)
 * @param narrow whether sums are 16-bit lanes that start at zero and are widened at the end
 * @param rows the tile heights to generate
 */
record InnerStep(
    String name,
    String className,
    String operandType,
    String view,
    String update,
    boolean narrow,
    List<Integer> rows) {
  private static final List<Integer> LAYER_ROWS = List.of(8, 4, 1);

  static final List<InnerStep> ALL =
      List.of(
          new InnerStep(
              "PRODUCT",
              "ProductTiles",
              "FloatVector",
              "",
              "%2$s.fma(%3$s, %1$s)",
              false,
              LAYER_ROWS),
          // Java's float max pays for its NaN and −0 rules, and is five times slower.
          new InnerStep(
              "MAX_SUM",
              "MaxSumTiles",
              "IntVector",
              ".reinterpretAsInts()",
              "%1$s.add(%2$s.max(%3$s).reinterpretAsFloats())",
              false,
              LAYER_ROWS),
          new InnerStep(
              "PAIR_MAX_SUM",
              "PairMaxSumTiles",
              "ShortVector",
              ".reinterpretAsShorts()",
              "%1$s.add(%2$s.max(%3$s))",
              true,
              LAYER_ROWS));
}
