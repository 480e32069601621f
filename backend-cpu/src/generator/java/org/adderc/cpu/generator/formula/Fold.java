package org.adderc.cpu.generator.formula;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.adderc.cpu.generator.source.Source;
import org.adderc.cpu.generator.source.VectorClass;

/**
 * How a sum takes in one step's x, given that step's weights.
 *
 * @param name the constant that it becomes in {@code org.adderc.cpu.kernel.Fold}
 */
record Fold(String name, String doc, int weights, Update update) {
  /** The next sum. */
  interface Update {
    Term of(Term sum, Term x, Term first, Term second);
  }

  static final List<Fold> ALL =
      List.of(
          new Fold("PRODUCT", "(w): sum + x * w.", 1, (sum, x, w, _) -> x.fma(w, sum)),
          new Fold(
              "DISTANCE",
              "(w, ratio): sum + ratio * |x - w|.",
              2,
              (sum, x, w, ratio) -> Term.of(Operator.ABS, x.minus(w)).fma(ratio, sum)),
          new Fold(
              "FIELDS",
              "(factor, shift): sum - (x * factor >>> shift), all as 32-bit integers.",
              2,
              (sum, x, factor, shift) ->
                  Term.of(
                      Operator.WHOLE_SUB, sum, Term.of(Operator.WHOLE_FIELD, x, factor, shift))),
          new Fold(
              "LARGEST", "(): the larger.", 0, (sum, x, _, _) -> Term.of(Operator.MAX, sum, x)),
          new Fold(
              "LARGEST_HALVES",
              "(): the larger of each signed half.",
              0,
              (sum, x, _, _) -> Term.of(Operator.MAX_HALVES, sum, x)),
          new Fold(
              "LARGEST_BYTES",
              "(): the larger of each signed byte.",
              0,
              (sum, x, _, _) -> Term.of(Operator.MAX_BYTES, sum, x)));

  String method() {
    return VectorClass.method(name);
  }

  /** Declares a step's weights, whose names end with a suffix, from their indexes in the table. */
  void printWeights(Source out, Dialect dialect, String suffix, IntFunction<String> index) {
    for (int weight = 0; weight < weights; weight++) {
      String source = "table[%s]".formatted(index.apply(weight));
      dialect.printBroadcasts(out, Map.of("w" + weight + suffix, source));
    }
  }

  /** Prints that the sum of a number takes in the x of that number. */
  void printUpdate(Source out, Dialect dialect, int number, String suffix) {
    Term next =
        update.of(
            new Term.Variable("sum" + number),
            new Term.Variable("x" + number),
            new Term.Variable("w0" + suffix),
            new Term.Variable("w1" + suffix));
    out.line("sum%d = %s;", number, dialect.spell(next));
  }
}
