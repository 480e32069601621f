package org.adderc.passes.convert;

/** Why a layer stays a convolution. */
public enum KeepReason {
  /** The user asked for it. */
  NAMED("named in ConvertOptions.keep"),
  /** No layer lies between it and the inputs. */
  FIRST("first layer"),
  /** No learnt layer lies between it and the outputs. */
  LAST("last layer"),
  /** Its weights are a formula, such as the one that turns a detector's bins into distances. */
  FIXED_DECODER("fixed decoder"),
  /** A small layer whose every error is spread over a feature map, as in squeeze-excite. */
  GATE("gate, which saves next to nothing"),
  /** Each filter sees one channel, which is too few inputs for errors to cancel. */
  DEPTHWISE("depthwise"),
  /** Converting it too would lose more accuracy than is allowed. */
  TOO_COSTLY("over ConvertOptions.maxDrop"),
  COMPUTED_WEIGHTS("weights are not constant"),
  /** A file has to state an adder layer's pads. */
  DYNAMIC_PADDING("padding depends on the input size"),
  TRANSPOSED("transposed convolution"),
  VOLUMETRIC("more than two spatial axes");

  private final String description;

  KeepReason(String description) {
    this.description = description;
  }

  /** A few words for the user. */
  public String description() {
    return description;
  }

  /** Whether a fit may change the kept layer's weights, to make up for the errors before it. */
  public boolean allowsRefit() {
    return this != NAMED && this != FIXED_DECODER;
  }
}
