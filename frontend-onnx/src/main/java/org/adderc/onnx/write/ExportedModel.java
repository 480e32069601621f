package org.adderc.onnx.write;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.adderc.onnx.file.TensorDecoder;
import org.adderc.onnx.format.Protos;
import org.adderc.onnx.proto.GraphProto;
import org.adderc.onnx.proto.ModelProto;
import org.adderc.onnx.proto.TensorProto;

/** A model ready to be written. Its weights are streamed, so they are never in memory twice. */
public final class ExportedModel {
  /** Smaller tensors stay in the model's file: runtimes infer shapes from some of them. */
  private static final int SMALLEST_EXTERNAL_BYTES = 1 << 14;

  /** ONNX asks for offsets at whole pages, so that a runtime can map the data. */
  private static final int PAGE_BYTES = 1 << 12;

  /** A tensor's message without its data, and the data if the model's file holds it. */
  private record Initializer(TensorProto header, Optional<Rows> data) {
    long bytes() {
      return header.getSerializedSize()
          + data.map(rows -> fieldBytes(TensorProto.RAW_DATA_FIELD_NUMBER, rows.bytes()))
              .orElse(0L);
    }
  }

  private record External(Rows rows, int padding) {}

  private final ModelProto model;
  private final GraphProto graph;
  private final Map<String, Rows> tensors;
  private final List<Initializer> initializers = new ArrayList<>();
  private final List<External> externals = new ArrayList<>();
  private long dataBytes;

  /** The model comes without its graph, and the graph without its initializers. */
  ExportedModel(
      ModelProto model, GraphProto graph, Map<String, Rows> tensors, Optional<String> dataFile) {
    this.model = model;
    this.graph = graph;
    this.tensors = tensors;
    tensors.forEach((name, rows) -> initializers.add(place(name, rows, dataFile)));
  }

  private Initializer place(String name, Rows rows, Optional<String> dataFile) {
    TensorProto.Builder header = rows.header(name);
    if (dataFile.isEmpty() || rows.bytes() < SMALLEST_EXTERNAL_BYTES) {
      return new Initializer(header.build(), Optional.of(rows));
    }
    int padding = Math.floorMod(-dataBytes, PAGE_BYTES);
    header
        .setDataLocation(TensorDecoder.EXTERNAL)
        .addExternalData(Protos.entry("location", dataFile.get()))
        .addExternalData(Protos.entry("offset", Long.toString(dataBytes + padding)))
        .addExternalData(Protos.entry("length", Long.toString(rows.bytes())));
    externals.add(new External(rows, padding));
    dataBytes += padding + rows.bytes();
    return new Initializer(header.build(), Optional.empty());
  }

  /** The same model, with its large tensors in a file of this name beside it. */
  public ExportedModel withExternalData(String dataFile) {
    return new ExportedModel(model, graph, tensors, Optional.of(dataFile));
  }

  /** The length of the model's own file. */
  public long bytes() {
    return model.getSerializedSize() + fieldBytes(ModelProto.GRAPH_FIELD_NUMBER, graphBytes());
  }

  /** The length of its external data. */
  public long dataBytes() {
    return dataBytes;
  }

  private long graphBytes() {
    return graph.getSerializedSize()
        + initializers.stream()
            .mapToLong(each -> fieldBytes(GraphProto.INITIALIZER_FIELD_NUMBER, each.bytes()))
            .sum();
  }

  public void writeTo(CodedOutputStream out) throws IOException {
    // The graph goes last, so that no truncated file can parse as a whole one.
    model.writeTo(out);
    startField(out, ModelProto.GRAPH_FIELD_NUMBER, graphBytes());
    graph.writeTo(out);
    for (Initializer initializer : initializers) {
      startField(out, GraphProto.INITIALIZER_FIELD_NUMBER, initializer.bytes());
      initializer.header().writeTo(out);
      if (initializer.data().isPresent()) {
        Rows rows = initializer.data().get();
        startField(out, TensorProto.RAW_DATA_FIELD_NUMBER, rows.bytes());
        rows.writeTo(out);
      }
    }
    out.flush();
  }

  public void writeDataTo(CodedOutputStream out) throws IOException {
    for (External external : externals) {
      out.writeRawBytes(new byte[external.padding()]);
      external.rows().writeTo(out);
    }
    out.flush();
  }

  private static void startField(CodedOutputStream out, int field, long length) throws IOException {
    out.writeTag(field, WireFormat.WIRETYPE_LENGTH_DELIMITED);
    out.writeUInt64NoTag(length);
  }

  private static long fieldBytes(int field, long length) {
    return CodedOutputStream.computeUInt64Size(field, length) + length;
  }
}
