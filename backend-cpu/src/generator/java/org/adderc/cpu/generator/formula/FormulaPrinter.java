package org.adderc.cpu.generator.formula;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.adderc.cpu.generator.source.Source;

/** Prints the {@code Formula} enum, and each formula as a scalar and as a vector loop. */
public final class FormulaPrinter {
  private static final String PACKAGE = "org.adderc.cpu.kernel";
  private static final Pattern WORD_START = Pattern.compile("_(.)");

  /**
   * A plain counted loop loses its bounds checks, which makes a light formula four times as fast.
   * But the last vector then needs a second copy of the formula, since masked stores are slow on
   * NEON, and that doubles the time to compile. A heavy one gains too little for that.
   */
  private static final int MOST_LIGHT_OPERATIONS = 8;

  /** The spellings that tell the two loops apart. */
  private record Dialect(
      String className,
      String type,
      String broadcast,
      String load,
      String store,
      Function<Operator, String> spelling) {}

  private static final Dialect SCALAR =
      new Dialect(
          "ScalarFormulas",
          "float",
          "%s",
          "%1$s[%1$sStart + i]",
          "target[targetStart + i] = %s;",
          operator -> operator.scalar);

  private static final Dialect VECTOR =
      new Dialect(
          "VectorFormulas",
          "FloatVector",
          "FloatVector.broadcast(FLOATS, %s)",
          "FloatVector.fromArray(FLOATS, %1$s, %1$sStart + i)",
          "%s.intoArray(target, targetStart + i);",
          operator -> operator.vector);

  private FormulaPrinter() {}

  public static List<Source> sources() {
    return List.of(printEnum(), printScalarClass(), printVectorClass());
  }

  private static Source printEnum() {
    Source out = new Source(PACKAGE, "Formula");
    out.line("/** What a {@link RowLoop} computes from the elements a and b of its two rows. */");
    out.open("public enum Formula");
    for (Definition definition : Definition.ALL) {
      out.line("/** %s */", definition.doc());
      out.line("%s(%d),", definition.name(), operations(definition));
    }
    out.line(";").blank().line("final int operations;").blank();
    out.open("Formula(int operations)").line("this.operations = operations;").close();
    return out.close();
  }

  private static Source printScalarClass() {
    Source out = new Source(PACKAGE, SCALAR.className());
    out.open("final class %s", SCALAR.className());
    return printMembers(out, SCALAR);
  }

  private static Source printVectorClass() {
    Source out = new Source(PACKAGE, VECTOR.className(), "jdk.incubator.vector.*");
    out.open("final class %s", VECTOR.className());
    out.line("private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;");
    out.line("private static final int LANES = FLOATS.length();").blank();
    return printMembers(out, VECTOR);
  }

  private static Source printMembers(Source out, Dialect dialect) {
    out.line("private %s() {}", dialect.className()).blank();
    out.open("static RowLoop of(Formula formula)").open("return switch (formula)");
    for (Definition definition : Definition.ALL) {
      out.line("case %s -> %s::%s;", definition.name(), dialect.className(), method(definition));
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
    String declaration = dialect.type() + " %s = %s;";
    out.line("private static void %s(", method(definition));
    out.line("    float[] first, int firstStart, float[] second, int secondStart,");
    out.open("    float[] target, int targetStart, int length, float[] parameters)");
    body.invariants()
        .forEach(
            (name, value) -> out.line(declaration, name, dialect.broadcast().formatted(value)));
    if (dialect.equals(SCALAR)) {
      out.open("for (int i = 0; i < length; i++)");
    } else if (operations(definition) <= MOST_LIGHT_OPERATIONS) {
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
    String declaration = dialect.type() + " %s = %s;";
    body.loads().forEach((name, row) -> out.line(declaration, name, dialect.load().formatted(row)));
    body.values()
        .forEach((name, term) -> out.line(declaration, name, term.print(dialect.spelling())));
    out.line(dialect.store(), result.print(dialect.spelling()));
  }

  private static int operations(Definition definition) {
    Body body = new Body();
    int operations = definition.result().apply(body).operations();
    return operations + body.values().values().stream().mapToInt(Term::operations).sum();
  }

  private static String method(Definition definition) {
    return WORD_START
        .matcher(definition.name().toLowerCase(Locale.ROOT))
        .replaceAll(match -> match.group(1).toUpperCase(Locale.ROOT));
  }
}
