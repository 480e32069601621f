package org.adderc.onnx;

import com.google.protobuf.CodedOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.adderc.core.UnsupportedModelException;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.io.AtomicFile;
import org.adderc.onnx.file.FileLimits;
import org.adderc.onnx.write.DataFileName;
import org.adderc.onnx.write.ExportedModel;
import org.adderc.onnx.write.ModelExporter;

/** Writes a graph as an ordinary ONNX model. The graph must hold no fused operators. */
public final class OnnxWriter {
  private OnnxWriter() {}

  /**
   * Writes a file, which appears whole or not at all. Past 2 GB, the weights go beside it as
   * external data.
   *
   * @return the bytes written, in both files
   */
  public static long write(Graph graph, Path file) {
    return write(graph, file, FileLimits.FILE_BYTES);
  }

  /** The same, for a model's own file of at most so many bytes. */
  public static long write(Graph graph, Path file, long mostBytes) {
    ExportedModel whole = ModelExporter.export(graph);
    if (whole.bytes() <= mostBytes) {
      AtomicFile.write(file, out -> whole.writeTo(CodedOutputStream.newInstance(out)));
      return whole.bytes();
    }
    String dataFile = DataFileName.beside(file);
    ExportedModel split = whole.withExternalData(dataFile);
    if (split.bytes() > mostBytes) {
      throw new UnsupportedModelException(
          "cannot write %s: even without its large tensors, it is more than an ONNX file holds"
              .formatted(file));
    }
    AtomicFile.writePair(
        file,
        out -> split.writeTo(CodedOutputStream.newInstance(out)),
        file.resolveSibling(dataFile),
        out -> split.writeDataTo(CodedOutputStream.newInstance(out)));
    return split.bytes() + split.dataBytes();
  }

  /** Returns the bytes of the file. */
  public static byte[] toBytes(Graph graph) {
    ExportedModel model = ModelExporter.export(graph);
    if (model.bytes() > FileLimits.FILE_BYTES) {
      throw new UnsupportedModelException(
          "the model has over 2 GB of weights, too many to send to a cluster; use fewer terms or bits, or one machine");
    }
    byte[] bytes = new byte[(int) model.bytes()];
    try {
      model.writeTo(CodedOutputStream.newInstance(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes;
  }
}
