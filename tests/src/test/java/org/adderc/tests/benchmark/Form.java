package org.adderc.tests.benchmark;

/**
 * One of the files that there are of each network.
 *
 * @param terms of each adder layer; 0 for the CNN
 * @param bits of its levels; 0 for float32
 */
record Form(int terms, int bits) {
  static final Form CNN = new Form(0, 0);
  static final Form CNN_INT8 = new Form(0, 8);

  boolean isAdderNet() {
    return terms > 0;
  }

  boolean isQuantized() {
    return bits > 0;
  }

  Form inFloat() {
    return new Form(terms, 0);
  }

  /** Its part of a file's name. */
  @Override
  public String toString() {
    return (isAdderNet() ? "adder" + terms : "cnn") + (isQuantized() ? "_int" + bits : "");
  }
}
