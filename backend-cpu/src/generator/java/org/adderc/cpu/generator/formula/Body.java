package org.adderc.cpu.generator.formula;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SequencedMap;

/** Collects the named values of one formula while its definition runs. */
final class Body {
  private final SequencedMap<String, String> invariants = new LinkedHashMap<>();
  private final SequencedMap<String, String> loads = new LinkedHashMap<>();
  private final SequencedMap<String, Term> values = new LinkedHashMap<>();
  private int parameters;

  /** An element of the first row. */
  Term a() {
    loads.put("a", "first");
    return new Term.Variable("a");
  }

  /** An element of the second row. */
  Term b() {
    loads.put("b", "second");
    return new Term.Variable("b");
  }

  /** The next of the values that a caller passes. */
  Term parameter(String name) {
    invariants.put(name, "parameters[%d]".formatted(parameters++));
    return new Term.Variable(name);
  }

  Term constant(String name, double value) {
    invariants.put(name, (float) value + "f");
    return new Term.Variable(name);
  }

  /** Computes a term once, under this name or a numbered one. */
  Term let(String name, Term term) {
    String unique = name;
    for (int number = 2; values.containsKey(unique); number++) {
      unique = name + number;
    }
    values.put(unique, term);
    return new Term.Variable(unique);
  }

  /** The operations that one result takes. */
  int operations(Term result) {
    return result.operations() + values.values().stream().mapToInt(Term::operations).sum();
  }

  /** Names, and the source of the float that each holds. */
  Map<String, String> invariants() {
    return invariants;
  }

  /** Names, and the row that each is read from. */
  Map<String, String> loads() {
    return loads;
  }

  Map<String, Term> values() {
    return values;
  }
}
