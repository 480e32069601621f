package org.adderc.cpu.generator.formula;

import java.util.List;
import java.util.Map;
import org.adderc.cpu.generator.source.Source;
import org.adderc.cpu.generator.source.VectorClass;

/** Prints the {@code Fold} enum, and the scalar and the vector {@code Sweep} of each. */
public final class SweepPrinter {
  private static final String ENUM = "Fold";

  /** As {@code Sweep.WIDTH} has it. */
  private static final int VECTORS = 4;

  private static final Term SUM = new Term.Variable("sum");
  private static final Term X = new Term.Variable("x");
  private static final Term W = new Term.Variable("w0");
  private static final Term V = new Term.Variable("w1");

  /** How a sum takes in one step's x, given that step's weights. */
  private record Fold(String name, String doc, int weights, Term update) {}

  private static final List<Fold> ALL =
      List.of(
          new Fold("PRODUCT", "(w): sum + x * w.", 1, X.fma(W, SUM)),
          new Fold(
              "DISTANCE",
              "(w, ratio): sum + ratio * |x - w|.",
              2,
              Term.of(Operator.ABS, X.minus(W)).fma(V, SUM)),
          new Fold(
              "FIELDS",
              "(factor, shift): sum - (x * factor >>> shift), all as 32-bit integers.",
              2,
              Term.of(Operator.WHOLE_SUB, SUM, Term.of(Operator.WHOLE_FIELD, X, W, V))),
          new Fold(
              "LARGEST_HALVES",
              "(): the larger of each signed half.",
              0,
              Term.of(Operator.MAX_HALVES, SUM, X)),
          new Fold(
              "LARGEST_BYTES",
              "(): the larger of each signed byte.",
              0,
              Term.of(Operator.MAX_BYTES, SUM, X)));

  private SweepPrinter() {}

  public static List<Source> sources() {
    return List.of(printEnum(), printClass(Dialect.SCALAR), printClass(Dialect.VECTOR));
  }

  private static Source printEnum() {
    Source out = new Source(VectorClass.PACKAGE, ENUM);
    out.line("/** How a {@link Sweep} takes x into a sum, after the weights of one step. */");
    out.open("public enum %s", ENUM);
    ALL.forEach(fold -> out.line("/** %s */", fold.doc()).line("%s,", fold.name()));
    return out.close();
  }

  private static Source printClass(Dialect dialect) {
    Source out = dialect.open(ENUM);
    out.open("static Sweep of(%s fold)", ENUM).open("return switch (fold)");
    for (Fold fold : ALL) {
      String method = VectorClass.method(fold.name());
      out.line("case %s -> %s::%s;", fold.name(), dialect.className(ENUM), method);
    }
    out.close(";").close();
    ALL.forEach(fold -> printSweep(out.blank(), dialect, fold));
    return out.close();
  }

  /** The scalar form also keeps several sums, to hide the latency of each. */
  private static void printSweep(Source out, Dialect dialect, Fold fold) {
    String lanes = dialect == Dialect.VECTOR ? " * LANES" : "";
    out.line("private static void %s(", VectorClass.method(fold.name()));
    out.open("    float[] source, float[] target, float[] table, Steps steps, Rows rows)");
    out.line("int[] offsets = steps.offsets;").line("int row = 0;").line("int column = 0;");
    out.open("do");
    out.line("int origin = rows.source + row * rows.sourcePitch + column;");
    out.line("int entry = rows.table + row * rows.tablePitch;");
    for (int index = 0; index < VECTORS; index++) {
      dialect.printBroadcasts(out, Map.of("sum" + index, "table[entry]"));
    }
    out.open(
        "for (int k = 0, offset; (offset = offsets[k]) >= 0; k++, entry += %d)", fold.weights());
    for (int weight = 0; weight < fold.weights(); weight++) {
      dialect.printBroadcasts(out, Map.of("w" + weight, "table[entry + %d]".formatted(weight + 1)));
    }
    for (int index = 0; index < VECTORS; index++) {
      dialect.printLoad(out, "x" + index, "source", "origin + offset + " + index + lanes);
      String update = dialect.spell(fold.update()).replaceAll("\\b(sum|x)\\b", "$1" + index);
      out.line("sum%d = %s;", index, update);
    }
    out.close();
    out.line("int to = rows.target + row * rows.targetPitch + column;");
    for (int index = 0; index < VECTORS; index++) {
      dialect.printStore(out, new Term.Variable("sum" + index), "target", "to + " + index + lanes);
    }
    out.line("column += %d%s;", VECTORS, lanes);
    out.open("if (column >= rows.length)").line("column = 0;").line("row++;").close();
    out.close(" while (row != rows.count);").close();
  }
}
