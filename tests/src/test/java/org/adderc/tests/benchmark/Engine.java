package org.adderc.tests.benchmark;

import java.util.Locale;

/** A runtime, with the form of a network that it is given. */
public enum Engine {
  ORT_CNN("ORT CNN", Form.CNN),
  ORT_CNN_INT8("ORT int8", Form.CNN_INT8),
  CNN("CNN", Form.CNN),
  ADDER("adder", new Form(1, 0)),
  ADDER_INT8("8 bits", new Form(1, 8)),
  ADDER_INT6("6 bits", new Form(1, 6)),
  ADDER_INT4("4 bits", new Form(1, 4)),
  ADDER2("2 terms", new Form(2, 0)),
  ADDER2_INT8("2 terms, 8 bits", new Form(2, 8)),
  ADDER2_INT6("2 terms, 6 bits", new Form(2, 6)),
  ORT_ADDER("ORT adder", new Form(1, 0)),
  TRAIN("training, p = 1", Form.CNN),
  TRAIN_FRACTIONAL("training, p = 1.5", Form.CNN);

  private final String title;

  @SuppressWarnings("ImmutableEnumChecker") // A record of two ints.
  private final Form form;

  Engine(String title, Form form) {
    this.title = title;
    this.form = form;
  }

  String title() {
    return title;
  }

  Form form() {
    return form;
  }

  boolean isOnnxRuntime() {
    return name().startsWith("ORT_");
  }

  boolean trains() {
    return this == TRAIN || this == TRAIN_FRACTIONAL;
  }

  /** Its name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
