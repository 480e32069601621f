package org.adderc.cpu.generator.formula;

import java.util.Map;
import java.util.function.Function;
import org.adderc.cpu.generator.source.Source;
import org.adderc.cpu.generator.source.VectorClass;

/** The spellings that tell a scalar loop from a vector one. */
enum Dialect {
  SCALAR("Scalar", "float", "%s", "%s[%s]", "%2$s[%3$s] = %1$s;", operator -> operator.scalar),
  VECTOR(
      "Vector",
      "FloatVector",
      "FloatVector.broadcast(FLOATS, %s)",
      "FloatVector.fromArray(FLOATS, %s, %s)",
      "%s.intoArray(%s, %s);",
      operator -> operator.vector);

  final String prefix;
  private final String type;
  private final String broadcast;
  private final String load;
  private final String store;

  @SuppressWarnings("ImmutableEnumChecker") // It reads a final field.
  private final Function<Operator, String> spelling;

  Dialect(
      String prefix,
      String type,
      String broadcast,
      String load,
      String store,
      Function<Operator, String> spelling) {
    this.prefix = prefix;
    this.type = type;
    this.broadcast = broadcast;
    this.load = load;
    this.store = store;
    this.spelling = spelling;
  }

  /** Starts the class that holds this form of each constant of an enum. */
  Source open(String enumName) {
    String name = className(enumName);
    return this == SCALAR
        ? VectorClass.openScalar(name)
        : VectorClass.open(name, "form of each {@link " + enumName + "}");
  }

  String className(String enumName) {
    return prefix + enumName + "s";
  }

  /** Declares each name as the float that its source gives, in every lane. */
  void printBroadcasts(Source out, Map<String, String> sources) {
    sources.forEach((name, source) -> declare(out, name, broadcast.formatted(source)));
  }

  void printLoad(Source out, String name, String array, String index) {
    declare(out, name, load(array, index));
  }

  String load(String array, String index) {
    return load.formatted(array, index);
  }

  void printValues(Source out, Body body) {
    body.values().forEach((name, term) -> declare(out, name, spell(term)));
  }

  void printStore(Source out, Term value, String array, String index) {
    out.line(store, spell(value), array, index);
  }

  String spell(Term term) {
    // A view costs nothing once it is compiled, but is the slowest thing in a drill.
    return term.print(spelling).replace(".reinterpretAsFloats().reinterpretAsInts()", "");
  }

  private void declare(Source out, String name, String value) {
    out.line("%s %s = %s;", type, name, value);
  }
}
