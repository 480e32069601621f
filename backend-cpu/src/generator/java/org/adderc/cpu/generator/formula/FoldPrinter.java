package org.adderc.cpu.generator.formula;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.adderc.cpu.generator.source.Source;
import org.adderc.cpu.generator.source.VectorClass;

/**
 * Prints the {@code Fold} enum, and a {@code Sweep} and a {@code Stencil} of each. Their scalar
 * forms also keep several sums, to hide the latency of each.
 */
public final class FoldPrinter {
  /** As {@code Sweep.WIDTH} and {@code Stencil.ROWS} have it. */
  private static final int SUMS = 4;

  private final Dialect dialect;

  private FoldPrinter(Dialect dialect) {
    this.dialect = dialect;
  }

  public static List<Source> sources() {
    FoldPrinter scalar = new FoldPrinter(Dialect.SCALAR);
    FoldPrinter vector = new FoldPrinter(Dialect.VECTOR);
    return List.of(
        printEnum(),
        scalar.printClass("Sweep", scalar::printSweep),
        vector.printClass("Sweep", vector::printSweep),
        scalar.printClass("Stencil", scalar::printStencil),
        vector.printClass("Stencil", vector::printStencil));
  }

  private static Source printEnum() {
    Source out = new Source(VectorClass.PACKAGE, "Fold");
    out.line("/** How a sweep or a stencil takes x into a sum, after the weights of one step. */");
    out.open("public enum Fold");
    Fold.ALL.forEach(fold -> out.line("/** %s */", fold.doc()).line("%s,", fold.name()));
    return out.close();
  }

  private Source printClass(String kind, BiConsumer<Source, Fold> method) {
    Source out = dialect.open(kind);
    out.open("static %s of(Fold fold)", kind).open("return switch (fold)");
    for (Fold fold : Fold.ALL) {
      out.line("case %s -> %s::%s;", fold.name(), dialect.className(kind), fold.method());
    }
    out.close(";").close();
    Fold.ALL.forEach(fold -> method.accept(out.blank(), fold));
    return out.close();
  }

  private void printSweep(Source out, Fold fold) {
    String lanes = dialect == Dialect.VECTOR ? " * LANES" : "";
    out.line("private static void %s(", fold.method());
    out.open(
        "    float[] source, int from, float[] target, int to, int length, float[] table, Steps steps)");
    fold.printWeights(out, dialect, "", weight -> Integer.toString(weight + 1));
    out.line("int[] offsets = steps.offsets;")
        .line("int end = to + Sweep.reach(length);")
        .open("do");
    for (int sum = 0; sum < SUMS; sum++) {
      dialect.printBroadcasts(out, Map.of("sum" + sum, "table[0]"));
    }
    out.open("for (int k = 0, offset; (offset = offsets[k]) >= 0; k++)");

    for (int sum = 0; sum < SUMS; sum++) {
      dialect.printLoad(out, "x" + sum, "source", "from + offset + " + sum + lanes);
      fold.printUpdate(out, dialect, sum, "");
    }
    out.close();
    for (int sum = 0; sum < SUMS; sum++) {
      dialect.printStore(out, new Term.Variable("sum" + sum), "target", "to + " + sum + lanes);
    }
    out.line("from += %d%s;", SUMS, lanes).line("to += %d%s;", SUMS, lanes);
    // With !=, C2 does not unroll the loop, which would only take longer to compile.
    out.close(" while (to != end);").close();
  }

  private void printStencil(Source out, Fold fold) {
    boolean isVector = dialect == Dialect.VECTOR;
    out.line("private static void %s(", fold.method());
    out.open("    float[] source, float[] target, float[] table, float padding, Rows rows)");
    dialect.printBroadcasts(out, Map.of("pad", "padding"));
    out.line("int k = rows.other;").line("int column = 0;").open("do");
    out.line("int entry = rows.table;");
    for (int row = 0; row < SUMS; row++) {
      dialect.printBroadcasts(out, Map.of("sum" + row, "table[entry + %d]".formatted(row)));
    }
    if (!isVector) {
      out.line("int lane = column %% Machine.LANES;").line("int start = k;");
    }
    out.open("for (int at; (at = Words.bits(table[k])) >= 0; k += 2)");
    out.line("at += rows.source%s;", isVector ? "" : " + lane");
    for (int row = 0; row < SUMS; row++) {
      int first = SUMS + row;
      dialect.printLoad(out, "x" + row, "source", "at");
      out.line("at += rows.sourcePitch;");
      fold.printWeights(out, dialect, "_" + row, weight -> "entry + " + (first + weight * SUMS));
    }
    // The mask comes last: C2 would copy it to a vector for each bounds check after it.
    out.line(
        isVector
            ? "VectorMask<Float> isPadding = VectorMoves.lanesOf(Words.bits(table[k + 1]));"
            : "boolean isPadding = (Words.bits(table[k + 1]) >> lane & 1) != 0;");
    for (int row = 0; row < SUMS; row++) {
      out.line(
          isVector ? "x%1$d = x%1$d.blend(pad, isPadding);" : "x%1$d = isPadding ? pad : x%1$d;",
          row);
      fold.printUpdate(out, dialect, row, "_" + row);
    }
    out.line("entry += %d;", fold.weights() * SUMS).close();
    out.line(isVector ? "k++;" : "k = lane == Machine.LANES - 1 ? k + 1 : start;");
    for (int row = 0; row < SUMS; row++) {
      String index = "rows.target + %d * rows.targetPitch + column".formatted(row);
      dialect.printStore(out, new Term.Variable("sum" + row), "target", index);
    }
    out.close(" while ((column += %s) != rows.length);".formatted(isVector ? "LANES" : "1"));
    out.close();
  }
}
