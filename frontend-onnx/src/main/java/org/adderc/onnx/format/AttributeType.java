package org.adderc.onnx.format;

import org.adderc.onnx.proto.AttributeProto;

/** The kinds of attribute that adderc reads, with ONNX's codes. */
public enum AttributeType {
  FLOAT(1),
  INT(2),
  STRING(3),
  TENSOR(4),
  GRAPH(5),
  FLOATS(6),
  INTS(7),
  STRINGS(8);

  private final int code;

  AttributeType(int code) {
    this.code = code;
  }

  public int code() {
    return code;
  }

  /** Starts an attribute of this kind. */
  public AttributeProto.Builder named(String name) {
    return AttributeProto.newBuilder().setName(name).setType(code);
  }
}
