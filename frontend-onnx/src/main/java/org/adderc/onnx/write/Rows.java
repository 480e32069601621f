package org.adderc.onnx.write;

import com.google.protobuf.CodedOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.adderc.core.Tensor;
import org.adderc.onnx.format.DataTypes;
import org.adderc.onnx.format.RawData;
import org.adderc.onnx.proto.TensorProto;

/**
 * What an initializer holds: every so many rows of a tensor, which are not copied out of it.
 *
 * @param shape the initializer's
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
record Rows(Tensor tensor, int first, int step, int[] shape) {
  private static final int CHUNK_ELEMENTS = 1 << 14;

  static Rows all(Tensor tensor) {
    return new Rows(tensor, 0, 1, tensor.shape());
  }

  /** One of the terms that a layer's weights interleave. */
  static Rows ofTerm(Tensor weights, int term, int terms) {
    int[] shape = weights.shape();
    shape[0] /= terms;
    return new Rows(weights, term, terms, shape);
  }

  /** A matrix as R×C×1×1. */
  Rows asPlanes() {
    return new Rows(tensor, first, step, new int[] {shape[0], shape[1], 1, 1});
  }

  long bytes() {
    return (long) (tensor.size() / step) * DataTypes.width(tensor.type());
  }

  /** The initializer's message, without its data. */
  TensorProto.Builder header(String name) {
    TensorProto.Builder header =
        TensorProto.newBuilder().setName(name).setDataType(DataTypes.code(tensor.type()));
    Arrays.stream(shape).forEach(header::addDims);
    return header;
  }

  void writeTo(CodedOutputStream out) throws IOException {
    if (tensor.size() == 0) {
      return;
    }
    int run = step == 1 ? tensor.size() : tensor.size() / tensor.dimension(0);
    ByteBuffer chunk = ByteBuffer.allocate(Math.min(run, CHUNK_ELEMENTS) * Long.BYTES);
    for (int start = first * run; start < tensor.size(); start += step * run) {
      for (int from = start; from < start + run; from += CHUNK_ELEMENTS) {
        RawData.encode(tensor, from, Math.min(start + run, from + CHUNK_ELEMENTS), chunk.clear());
        out.writeRawBytes(chunk.array(), 0, chunk.position());
      }
    }
  }
}
