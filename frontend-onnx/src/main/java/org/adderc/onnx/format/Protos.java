package org.adderc.onnx.format;

import java.util.List;
import java.util.Locale;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.TensorType;
import org.adderc.onnx.proto.AttributeProto;
import org.adderc.onnx.proto.DimensionProto;
import org.adderc.onnx.proto.EntryProto;
import org.adderc.onnx.proto.GraphProto;
import org.adderc.onnx.proto.NodeProto;
import org.adderc.onnx.proto.OpsetProto;
import org.adderc.onnx.proto.ShapeProto;
import org.adderc.onnx.proto.TensorTypeProto;
import org.adderc.onnx.proto.TypeProto;
import org.adderc.onnx.proto.ValueInfoProto;

/** Short ways to build ONNX messages. */
public final class Protos {
  private Protos() {}

  public static NodeProto node(
      String type, List<String> inputs, String output, AttributeProto... attributes) {
    return NodeProto.newBuilder()
        .setOpType(type)
        .addAllInput(inputs)
        .addOutput(output)
        .addAllAttribute(List.of(attributes))
        .build();
  }

  public static AttributeProto integer(String name, long value) {
    return AttributeType.INT.named(name).setI(value).build();
  }

  public static AttributeProto flag(String name, boolean value) {
    return integer(name, value ? 1 : 0);
  }

  public static AttributeProto real(String name, float value) {
    return AttributeType.FLOAT.named(name).setF(value).build();
  }

  public static AttributeProto text(String name, String value) {
    return AttributeType.STRING.named(name).setS(value).build();
  }

  /** An enumeration's constant, in the lower case that ONNX uses. */
  public static AttributeProto choice(String name, Enum<?> value) {
    return text(name, value.name().toLowerCase(Locale.ROOT));
  }

  public static AttributeProto integers(String name, List<Integer> values) {
    AttributeProto.Builder attribute = AttributeType.INTS.named(name);
    values.forEach(attribute::addInts);
    return attribute.build();
  }

  public static AttributeProto reals(String name, List<Float> values) {
    return AttributeType.FLOATS.named(name).addAllFloats(values).build();
  }

  public static AttributeProto texts(String name, List<String> values) {
    return AttributeType.STRINGS.named(name).addAllStrings(values).build();
  }

  public static AttributeProto graph(String name, GraphProto value) {
    return AttributeType.GRAPH.named(name).setG(value).build();
  }

  public static OpsetProto opset(String domain, int version) {
    return OpsetProto.newBuilder().setDomain(domain).setVersion(version).build();
  }

  public static EntryProto entry(String key, String value) {
    return EntryProto.newBuilder().setKey(key).setValue(value).build();
  }

  public static ValueInfoProto valueInfo(String name, TensorType type) {
    ShapeProto.Builder shape = ShapeProto.newBuilder();
    for (Dim dim : type.dims()) {
      DimensionProto.Builder dimension = DimensionProto.newBuilder();
      shape.addDim(
          switch (dim) {
            case Dim.Fixed(int size) -> dimension.setDimValue(size);
            case Dim.Named(String symbol) -> dimension.setDimParam(symbol);
            case Dim.Unknown() -> dimension;
          });
    }
    TensorTypeProto.Builder tensor =
        TensorTypeProto.newBuilder().setElemType(DataTypes.code(type.element())).setShape(shape);
    return ValueInfoProto.newBuilder()
        .setName(name)
        .setType(TypeProto.newBuilder().setTensorType(tensor))
        .build();
  }
}
