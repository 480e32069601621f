package org.adderc.cpu.generator.formula;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * A kernel of a layer's epilogue, which works on a block of rows.
 *
 * @param name the constant that it becomes in {@code org.adderc.cpu.kernel.BlockFormula}
 * @param doc what it computes, after its parameters in their order
 */
record BlockDefinition(String name, String doc, Function<BlockBody, Term> result) {
  static final List<BlockDefinition> ALL =
      List.of(
          new BlockDefinition(
              "NEXT_TERM", "other - 2 * source, with no table.", BlockDefinition::nextTerm),
          new BlockDefinition("CLAMP", "(low, high): clamp(y).", rows -> clamp(rows, rows.y(0))),
          new BlockDefinition(
              "ADD_CLAMP",
              "(low, high): clamp(y + other).",
              rows -> clamp(rows, rows.y(0).plus(rows.other()))),
          activation("SILU", "y * sigmoid(y).", (body, y) -> y.times(Functions.sigmoid(body, y))),
          activation("HARD_SWISH", "y * clamp(y / 6 + 1/2, 0, 1).", Functions::hardSwish),
          activation(
              "HARD_GATE",
              "(alpha, beta): y * clamp(alpha * y + beta, 0, 1).",
              (body, y) ->
                  Functions.hardGate(body, y, body.parameter("alpha"), body.parameter("beta"))),
          activation(
              "LEAKY_RELU", "(slope): y, or y * slope where y is negative.", Functions::leakyRelu),
          new BlockDefinition(
              "LEVEL",
              "(step, low, high, zeroPoint): the level of y, as a float.",
              BlockDefinition::level),
          new BlockDefinition(
              "PAIR",
              "(step, low, high, zeroPoint): the levels of two rows, in the halves of one word.",
              rows -> word(rows, 2, Operator.JOIN_HALVES)),
          new BlockDefinition(
              "QUAD",
              "(step, low, high, zeroPoint): the levels of four rows, in the bytes of one word.",
              rows -> word(rows, 4, Operator.JOIN_BYTES)));

  private static BlockDefinition activation(
      String name, String doc, BiFunction<Body, Term, Term> function) {
    return new BlockDefinition(name, doc, rows -> function.apply(rows.body(), rows.y(0)));
  }

  private static Term nextTerm(BlockBody rows) {
    Term sum = rows.source(0);
    return rows.holdsIntegers()
        ? Term.of(Operator.WHOLE_SUB, rows.other(), Term.of(Operator.WHOLE_ADD, sum, sum))
        : sum.fma(rows.body().constant("minusTwo", -2), rows.other());
  }

  private static Term clamp(BlockBody rows, Term y) {
    Body body = rows.body();
    return Functions.clamp(body, y, body.parameter("low"), body.parameter("high"));
  }

  private static Term level(BlockBody rows) {
    Body body = rows.body();
    Term rounded = Functions.Grid.of(body).rounded(rows.y(0));
    return rounded.minus(Functions.rounder(body)).plus(body.parameter("zeroPoint"));
  }

  /**
   * A rounded value's bits are a constant plus its level less the zero point. Sums wrap around, so
   * the word needs no masks, and one constant sets all its levels right.
   */
  private static Term word(BlockBody rows, int count, Operator join) {
    Body body = rows.body();
    Functions.Grid grid = Functions.Grid.of(body);
    Term zeroPoint = body.parameter("zeroPoint").plus(Functions.rounder(body));
    Term twice = Term.of(Operator.WHOLE_ADD, Functions.rounder(body), Functions.rounder(body));
    Term excess = rows.once("excess", Term.of(Operator.WHOLE_SUB, zeroPoint, twice));
    Term correction = excess;
    Term word = body.let("word", grid.rounded(rows.y(count - 1)));
    for (int row = count - 2; row >= 0; row--) {
      word = body.let("word", Term.of(join, grid.rounded(rows.y(row)), word));
      correction = Term.of(join, excess, correction);
    }
    return Term.of(Operator.WHOLE_ADD, word, rows.once("correction", correction));
  }
}
