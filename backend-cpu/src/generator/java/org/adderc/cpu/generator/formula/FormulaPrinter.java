package org.adderc.cpu.generator.formula;

import java.util.List;
import org.adderc.cpu.generator.source.Source;
import org.adderc.cpu.generator.source.VectorClass;

/** Prints the {@code Formula} enum, and each formula as a scalar and as a vector loop. */
public final class FormulaPrinter {
  private static final String ENUM = "Formula";

  /**
   * A plain counted loop loses its bounds checks, which makes a light formula four times as fast.
   * But the last vector then needs a second copy of the formula, since masked stores are slow on
   * NEON, and that doubles the time to compile. A heavy one gains too little for that.
   */
  private static final int MOST_LIGHT_OPERATIONS = 8;

  private FormulaPrinter() {}

  public static List<Source> sources() {
    return List.of(printEnum(), printClass(Dialect.SCALAR), printClass(Dialect.VECTOR));
  }

  private static Source printEnum() {
    Source out = new Source(VectorClass.PACKAGE, ENUM);
    out.line("/** What a {@link RowLoop} computes from the elements a and b of its two rows. */");
    out.open("public enum Formula");
    for (Definition definition : Definition.ALL) {
      Body body = new Body();
      Term result = definition.result().apply(body);
      out.line("/** %s */", definition.doc());
      out.line("%s(%d),", definition.name(), body.operations(result));
    }
    out.line(";").blank().line("final int operations;").blank();
    out.open("Formula(int operations)").line("this.operations = operations;").close();
    return out.close();
  }

  private static Source printClass(Dialect dialect) {
    Source out = dialect.open(ENUM);
    out.open("static RowLoop of(Formula formula)").open("return switch (formula)");
    for (Definition definition : Definition.ALL) {
      String method = VectorClass.method(definition.name());
      out.line("case %s -> %s::%s;", definition.name(), dialect.className(ENUM), method);
    }
    out.close(";").close();
    for (Definition definition : Definition.ALL) {
      printLoop(out.blank(), dialect, definition);
    }
    return out.close();
  }

  private static void printLoop(Source out, Dialect dialect, Definition definition) {
    Body body = new Body();
    Term result = definition.result().apply(body);
    out.line("private static void %s(", VectorClass.method(definition.name()));
    out.line("    float[] first, int firstStart, float[] second, int secondStart,");
    out.open("    float[] target, int targetStart, int length, float[] parameters)");
    dialect.printBroadcasts(out, body.invariants());
    if (dialect == Dialect.SCALAR) {
      out.open("for (int i = 0; i < length; i++)");
    } else if (body.operations(result) <= MOST_LIGHT_OPERATIONS) {
      out.open("for (int i = 0; i < length - LANES; i += LANES)");
      printElement(out, dialect, body, result);
      out.close().line("int i = length - LANES; // The last vector overlaps.");
      printElement(out, dialect, body, result);
      out.close();
      return;
    } else {
      out.open("for (int next = 0; next < length; next += LANES)");
      out.line("int i = Math.min(next, length - LANES); // The last vector overlaps.");
    }
    printElement(out, dialect, body, result);
    out.close().close();
  }

  private static void printElement(Source out, Dialect dialect, Body body, Term result) {
    body.loads().forEach((name, row) -> dialect.printLoad(out, name, row, row + "Start + i"));
    dialect.printValues(out, body);
    dialect.printStore(out, result, "target", "targetStart + i");
  }
}
