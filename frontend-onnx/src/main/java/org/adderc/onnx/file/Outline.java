package org.adderc.onnx.file;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.adderc.onnx.proto.SpanProto;
import org.adderc.onnx.proto.TensorProto;

/** A model's file without the data of its large tensors, which are read straight into arrays. */
final class Outline {
  /** Smaller tensors are parsed with the rest. */
  private static final int LARGE_BYTES = 1 << 12;

  private record Splice(int start, int end, ByteString replacement) {}

  private final List<Splice> splices = new ArrayList<>();
  private int removed;

  /** How much shorter than the file the outline is so far. */
  int removed() {
    return removed;
  }

  /** Puts a note of its place for a field, from its tag to its end, if its data is large. */
  void leaveOut(int start, int dataStart, int end) {
    if (end - dataStart >= LARGE_BYTES) {
      SpanProto.Builder span =
          SpanProto.newBuilder().setOffset(dataStart).setLength(end - dataStart);
      splice(start, end, TensorProto.newBuilder().setLeftInFile(span).build().toByteString());
    }
  }

  /** Replaces the length before a message that has shrunk. */
  void setLength(int start, int end, int length) throws IOException {
    byte[] varint = new byte[CodedOutputStream.computeUInt32SizeNoTag(length)];
    CodedOutputStream.newInstance(varint).writeUInt32NoTag(length);
    splice(start, end, ByteString.copyFrom(varint));
  }

  private void splice(int start, int end, ByteString replacement) {
    splices.add(new Splice(start, end, replacement));
    removed += end - start - replacement.size();
  }

  byte[] read(SeekableByteChannel file, int size) throws IOException {
    Heap.requireRoom(size - removed, "the file");
    splices.sort(Comparator.comparingInt(Splice::start));
    ByteBuffer bytes = ByteBuffer.allocate(size - removed);
    int from = 0;
    for (Splice splice : splices) {
      Chunks.read(file, from, splice.start() - from, (chunk, _) -> bytes.put(chunk));
      splice.replacement().copyTo(bytes);
      from = splice.end();
    }
    Chunks.read(file, from, size - from, (chunk, _) -> bytes.put(chunk));
    return bytes.array();
  }
}
