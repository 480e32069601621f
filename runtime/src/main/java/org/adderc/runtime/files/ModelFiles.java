package org.adderc.runtime.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.adderc.core.InvalidModelException;
import org.adderc.engine.ModelProperties;
import org.adderc.ir.graph.Graph;
import org.adderc.onnx.OnnxReader;

/** Reads the model that a job starts from. */
public final class ModelFiles {
  private static final String BYTES = "the model's bytes";
  private static final String STREAM = "the model's stream";

  private ModelFiles() {}

  /** Imports a file, and checks what adderc stored in it while an error can still name the file. */
  public static Graph read(Path file) {
    return checked(OnnxReader.read(file), file.toString());
  }

  public static Graph read(byte[] onnx) {
    return checked(OnnxReader.read(onnx, BYTES), BYTES);
  }

  public static Graph read(InputStream onnx) {
    // An endless stream must not take the heap from everything else in the JVM.
    int limit = (int) Math.min(Runtime.getRuntime().maxMemory() / 4, Integer.MAX_VALUE - 16);
    try {
      byte[] bytes = onnx.readNBytes(limit);
      if (onnx.read() >= 0) {
        throw new InvalidModelException(
            "%s is longer than %d MB; load the model from a file, or raise the heap with -Xmx"
                .formatted(STREAM, limit >> 20));
      }
      return checked(OnnxReader.read(bytes, STREAM), STREAM);
    } catch (IOException e) {
      throw new InvalidModelException(STREAM + " cannot be read: " + e.getMessage(), e);
    }
  }

  /** The length of a model's file, with its external data. */
  public static long storedBytes(Path file) {
    return OnnxReader.storedBytes(file);
  }

  private static Graph checked(Graph graph, String origin) {
    try {
      var _ = ModelProperties.preprocessing(graph);
    } catch (InvalidModelException e) {
      throw new InvalidModelException(origin + ": " + e.getMessage(), e);
    }
    return graph;
  }
}
