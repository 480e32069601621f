package org.adderc.cpu.generator.formula;

import java.util.LinkedHashMap;
import java.util.Map;

/** Collects what a {@link BlockDefinition} reads, beside the named values of its {@link Body}. */
final class BlockBody {
  /** An element of an array, by the source of its index in the row's first column. */
  record Load(String array, String start) {}

  private final Body body = new Body();
  private final boolean holdsIntegers;
  private final Map<String, Load> loads = new LinkedHashMap<>();
  private final Map<String, String> entries = new LinkedHashMap<>();
  private final Map<String, Term> derived = new LinkedHashMap<>();
  private int sourceRows;

  BlockBody(boolean holdsIntegers) {
    this.holdsIntegers = holdsIntegers;
  }

  Body body() {
    return body;
  }

  /** Whether the source's bits are 32-bit integers. */
  boolean holdsIntegers() {
    return holdsIntegers;
  }

  /** An element of one of the source's rows that make a row of the target. */
  Term source(int row) {
    sourceRows = Math.max(sourceRows, row + 1);
    return load("x" + row, "source", row == 0 ? "from" : "from + %d * pitch".formatted(row));
  }

  Term other() {
    return load("z", "other", "beside");
  }

  /** That element of the source, after its row's entry in the table. */
  Term y(int row) {
    Term x = source(row);
    if (holdsIntegers) {
      x = Term.of(Operator.TO_FLOAT, Term.of(Operator.WHOLE_ADD, x, entry("offset", row, 0)));
    }
    return body.let("y", x.fma(entry("scale", row, 1), entry("bias", row, 2)));
  }

  /** Computes a term of parameters before the loops. */
  Term once(String name, Term term) {
    derived.put(name, term);
    return new Term.Variable(name);
  }

  private Term load(String name, String array, String start) {
    loads.put(name, new Load(array, start));
    return new Term.Variable(name);
  }

  private Term entry(String name, int row, int field) {
    entries.put(name + row, "table[entry + %d * entryPitch + %d]".formatted(row, field));
    return new Term.Variable(name + row);
  }

  int sourceRows() {
    return sourceRows;
  }

  Map<String, Load> loads() {
    return loads;
  }

  Map<String, String> entries() {
    return entries;
  }

  Map<String, Term> derived() {
    return derived;
  }
}
