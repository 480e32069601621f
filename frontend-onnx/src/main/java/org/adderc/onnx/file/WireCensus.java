package org.adderc.onnx.file;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import org.adderc.core.ElementType;
import org.adderc.core.InvalidModelException;
import org.adderc.onnx.format.DataTypes;
import org.adderc.onnx.proto.AttributeProto;
import org.adderc.onnx.proto.FunctionProto;
import org.adderc.onnx.proto.GraphProto;
import org.adderc.onnx.proto.ModelProto;
import org.adderc.onnx.proto.NodeProto;
import org.adderc.onnx.proto.ShapeProto;
import org.adderc.onnx.proto.TensorProto;
import org.adderc.onnx.proto.TensorTypeProto;
import org.adderc.onnx.proto.TypeProto;
import org.adderc.onnx.proto.ValueInfoProto;
import org.jspecify.annotations.Nullable;

/**
 * Counts a model's fields and its nesting before the parser runs. Two bytes in a file can become an
 * object of a hundred, so a small file could otherwise fill the heap. On the way it makes the
 * {@link Outline}.
 */
final class WireCensus {
  private enum Message {
    MODEL,
    GRAPH,
    FUNCTION,
    NODE,
    ATTRIBUTE,
    TENSOR,
    VALUE_INFO,
    TYPE,
    TENSOR_TYPE,
    SHAPE,
    /** One that holds no further messages. */
    FLAT
  }

  private static final int DATA_TYPE_TAG =
      TensorProto.DATA_TYPE_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_VARINT;

  private final CodedInputStream in;
  private final Outline outline = new Outline();
  private int fields;

  private WireCensus(CodedInputStream in) {
    this.in = in;
  }

  /** Checks the model of this many bytes that a stream holds, and finds its large tensors. */
  static Outline check(CodedInputStream in, int size) throws IOException {
    WireCensus census = new WireCensus(in);
    in.pushLimit(size);
    census.walk(Message.MODEL, 0);
    return census.outline;
  }

  private void walk(Message message, int graphDepth) throws IOException {
    if (graphDepth > FileLimits.NESTING) {
      throw new InvalidModelException(
          "subgraphs are nested deeper than the limit of " + FileLimits.NESTING);
    }
    for (int tag = nextTag(message); tag != 0; tag = nextTag(message)) {
      Message inner = isDelimited(tag) ? inner(message, WireFormat.getTagFieldNumber(tag)) : null;
      if (inner == null) {
        skip(tag);
      } else {
        enter(inner, inner == Message.GRAPH ? graphDepth + 1 : graphDepth);
      }
    }
  }

  private void enter(Message message, int graphDepth) throws IOException {
    int start = in.getTotalBytesRead();
    int length = readLength();
    int contentStart = in.getTotalBytesRead();
    int removedBefore = outline.removed();
    int outerLimit = in.pushLimit(length);
    if (message == Message.TENSOR) {
      walkTensor();
    } else {
      walk(message, graphDepth);
    }
    in.popLimit(outerLimit);
    if (outline.removed() > removedBefore) {
      outline.setLength(start, contentStart, length - (outline.removed() - removedBefore));
    }
  }

  /** Data is left in the file if it is one run of raw bytes, as packed floats are too. */
  private void walkTensor() throws IOException {
    record Run(int field, int start, int dataStart, int end) {}
    Run run = null;
    int dataFields = 0;
    int dataType = 0;
    while (!in.isAtEnd()) {
      int start = in.getTotalBytesRead();
      int tag = nextTag(Message.TENSOR);
      int field = WireFormat.getTagFieldNumber(tag);
      boolean data = field == TensorProto.RAW_DATA_FIELD_NUMBER || isElement(Message.TENSOR, field);
      dataFields += data ? 1 : 0;
      if (field == TensorProto.LEFT_IN_FILE_FIELD_NUMBER) {
        throw new InvalidProtocolBufferException("a tensor has a field that ONNX does not");
      } else if (tag == DATA_TYPE_TAG) {
        dataType = in.readInt32();
      } else if (data && isDelimited(tag)) {
        int length = readLength();
        run = new Run(field, start, in.getTotalBytesRead(), in.getTotalBytesRead() + length);
        in.skipRawBytes(length);
      } else if (isDelimited(tag) && inner(Message.TENSOR, field) != null) {
        enter(Message.FLAT, 0);
      } else {
        skip(tag);
      }
    }
    if (run != null && dataFields == 1 && isRaw(run.field(), dataType)) {
      outline.leaveOut(run.start(), run.dataStart(), run.end());
    }
  }

  private static boolean isRaw(int field, int dataType) {
    return field == TensorProto.RAW_DATA_FIELD_NUMBER
        || (field == TensorProto.FLOAT_DATA_FIELD_NUMBER
            && dataType == DataTypes.code(ElementType.FLOAT32));
  }

  /** Counts a field and gives its tag, or 0 at the message's end. */
  private int nextTag(Message message) throws IOException {
    int tag = in.readTag();
    int wireType = WireFormat.getTagWireType(tag);
    if (wireType == WireFormat.WIRETYPE_START_GROUP || wireType == WireFormat.WIRETYPE_END_GROUP) {
      throw new InvalidProtocolBufferException("ONNX has no groups");
    }
    boolean counts = isDelimited(tag) || !isElement(message, WireFormat.getTagFieldNumber(tag));
    if (tag != 0 && counts && ++fields > FileLimits.FIELDS) {
      throw new InvalidModelException(
          "the file has more fields than the limit of " + FileLimits.FIELDS);
    }
    return tag;
  }

  private void skip(int tag) throws IOException {
    if (isDelimited(tag)) {
      in.skipRawBytes(readLength());
    } else {
      in.skipField(tag);
    }
  }

  /**
   * A file can be skipped past its end, so the stream would not notice a length that is too long.
   */
  private int readLength() throws IOException {
    int length = in.readRawVarint32();
    if (length < 0 || length > in.getBytesUntilLimit()) {
      throw new InvalidProtocolBufferException("a field is longer than what holds it");
    }
    return length;
  }

  private static boolean isDelimited(int tag) {
    return WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_LENGTH_DELIMITED;
  }

  /** Some writers give each element of a tensor a field of its own. Those go into one array. */
  private static boolean isElement(Message message, int field) {
    return message == Message.TENSOR
        && (field == TensorProto.FLOAT_DATA_FIELD_NUMBER
            || field == TensorProto.INT32_DATA_FIELD_NUMBER
            || field == TensorProto.INT64_DATA_FIELD_NUMBER
            || field == TensorProto.DOUBLE_DATA_FIELD_NUMBER);
  }

  /** The message that a field holds, if it holds one. */
  private static @Nullable Message inner(Message message, int field) {
    return switch (message) {
      case MODEL ->
          switch (field) {
            case ModelProto.GRAPH_FIELD_NUMBER -> Message.GRAPH;
            case ModelProto.FUNCTIONS_FIELD_NUMBER -> Message.FUNCTION;
            case ModelProto.OPSET_IMPORT_FIELD_NUMBER, ModelProto.METADATA_PROPS_FIELD_NUMBER ->
                Message.FLAT;
            default -> null;
          };
      case GRAPH ->
          switch (field) {
            case GraphProto.NODE_FIELD_NUMBER -> Message.NODE;
            case GraphProto.INITIALIZER_FIELD_NUMBER -> Message.TENSOR;
            case GraphProto.INPUT_FIELD_NUMBER, GraphProto.OUTPUT_FIELD_NUMBER ->
                Message.VALUE_INFO;
            default -> null;
          };
      case FUNCTION ->
          switch (field) {
            case FunctionProto.NODE_FIELD_NUMBER -> Message.NODE;
            case FunctionProto.ATTRIBUTE_DEFAULT_FIELD_NUMBER -> Message.ATTRIBUTE;
            case FunctionProto.OPSET_IMPORT_FIELD_NUMBER -> Message.FLAT;
            default -> null;
          };
      case ATTRIBUTE ->
          switch (field) {
            case AttributeProto.T_FIELD_NUMBER -> Message.TENSOR;
            case AttributeProto.G_FIELD_NUMBER -> Message.GRAPH;
            default -> null;
          };
      case NODE -> field == NodeProto.ATTRIBUTE_FIELD_NUMBER ? Message.ATTRIBUTE : null;
      case TENSOR -> field == TensorProto.EXTERNAL_DATA_FIELD_NUMBER ? Message.FLAT : null;
      case VALUE_INFO -> field == ValueInfoProto.TYPE_FIELD_NUMBER ? Message.TYPE : null;
      case TYPE -> field == TypeProto.TENSOR_TYPE_FIELD_NUMBER ? Message.TENSOR_TYPE : null;
      case TENSOR_TYPE -> field == TensorTypeProto.SHAPE_FIELD_NUMBER ? Message.SHAPE : null;
      case SHAPE -> field == ShapeProto.DIM_FIELD_NUMBER ? Message.FLAT : null;
      case FLAT -> null;
    };
  }
}
