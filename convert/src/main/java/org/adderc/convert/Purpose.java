package org.adderc.convert;

/** What is done to a model, which decides what its two versions are called. */
public enum Purpose {
  CONVERT("the CNN", "the AdderNet"),
  QUANTIZE("the float model", "the quantized model"),
  TRAIN_AS_IT_IS("the model", "the model");

  final String original;
  final String result;

  Purpose(String original, String result) {
    this.original = original;
    this.result = result;
  }
}
