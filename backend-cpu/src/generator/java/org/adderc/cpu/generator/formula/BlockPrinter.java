package org.adderc.cpu.generator.formula;

import java.util.List;
import org.adderc.cpu.generator.source.Source;
import org.adderc.cpu.generator.source.VectorClass;

/**
 * Prints the {@code BlockFormula} enum, and each formula as a scalar and as a vector loop, over
 * floats and over integers.
 */
public final class BlockPrinter {
  private static final String ENUM = "BlockFormula";

  private BlockPrinter() {}

  public static List<Source> sources() {
    return List.of(printEnum(), printClass(Dialect.SCALAR), printClass(Dialect.VECTOR));
  }

  private static Source printEnum() {
    Source out = new Source(VectorClass.PACKAGE, ENUM);
    out.line("/** What a {@link BlockLoop} computes. y is the source's value after the table. */");
    out.open("public enum %s", ENUM);
    for (BlockDefinition definition : BlockDefinition.ALL) {
      BlockBody rows = new BlockBody(false);
      Term result = definition.result().apply(rows);
      out.line("/** %s */", definition.doc());
      out.line("%s(%d),", definition.name(), rows.body().operations(result));
    }
    out.line(";").blank().line("final int operations;").blank();
    out.open("%s(int operations)", ENUM).line("this.operations = operations;").close();
    return out.close();
  }

  private static Source printClass(Dialect dialect) {
    Source out = dialect.open(ENUM);
    out.open("static BlockLoop of(%s formula, boolean integers)", ENUM);
    out.open("return switch (formula)");
    for (BlockDefinition definition : BlockDefinition.ALL) {
      out.line(
          "case %s -> integers ? %s::%s : %2$s::%s;",
          definition.name(),
          dialect.className(ENUM),
          method(definition, true),
          method(definition, false));
    }
    out.close(";").close();
    for (BlockDefinition definition : BlockDefinition.ALL) {
      printLoops(out.blank(), dialect, definition, false);
      printLoops(out.blank(), dialect, definition, true);
    }
    return out.close();
  }

  private static void printLoops(
      Source out, Dialect dialect, BlockDefinition definition, boolean integers) {
    BlockBody rows = new BlockBody(integers);
    Term result = definition.result().apply(rows);
    out.line("private static void %s(", method(definition, integers));
    out.open(
        "    float[] source, float[] other, float[] target, float[] table, float[] parameters,"
            + " Rows rows)");
    dialect.printBroadcasts(out, rows.body().invariants());
    rows.derived().forEach((name, term) -> out.line("var %s = %s;", name, dialect.spell(term)));
    out.line("int pitch = rows.sourcePitch;").line("int entryPitch = rows.tablePitch;");
    out.line("int row = 0;").open("do");
    out.line("int from = rows.source + row * %d * pitch;", rows.sourceRows());
    out.line("int entry = rows.table + row * %d * entryPitch;", rows.sourceRows());
    out.line("int beside = rows.other + row * rows.otherPitch;");
    out.line("int to = rows.target + row * rows.targetPitch;");
    dialect.printBroadcasts(out, rows.entries());
    printRow(out, dialect, rows, result);
    out.close(" while (++row != rows.count);").close();
  }

  /** Rows are short, so the vector loop is not a counted one, which would take longer to enter. */
  private static void printRow(Source out, Dialect dialect, BlockBody rows, Term result) {
    if (dialect == Dialect.VECTOR) {
      out.line("int last = rows.length - LANES; // The last vector overlaps.");
      out.open("for (int i = 0; ; i = Math.min(i + LANES, last))");
    } else {
      out.open("for (int i = 0; i < rows.length; i++)");
    }
    rows.loads()
        .forEach((name, load) -> dialect.printLoad(out, name, load.array(), load.start() + " + i"));
    dialect.printValues(out, rows.body());
    dialect.printStore(out, result, "target", "to + i");
    if (dialect == Dialect.VECTOR) {
      out.open("if (i == last)").line("break;").close();
    }
    out.close();
  }

  private static String method(BlockDefinition definition, boolean integers) {
    return VectorClass.method(definition.name()) + (integers ? "OfIntegers" : "");
  }
}
