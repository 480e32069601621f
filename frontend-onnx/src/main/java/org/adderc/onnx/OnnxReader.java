package org.adderc.onnx;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.adderc.core.AddercException;
import org.adderc.core.InvalidModelException;
import org.adderc.core.UnsupportedModelException;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.io.Names;
import org.adderc.onnx.file.ExternalData;
import org.adderc.onnx.file.ModelFile;
import org.adderc.onnx.file.TensorDecoder;
import org.adderc.onnx.read.ModelImporter;

/**
 * Reads ONNX models. A damaged one gives an {@link InvalidModelException}, and one that needs what
 * adderc lacks an {@link UnsupportedModelException}. Both messages begin with the model's name.
 */
public final class OnnxReader {
  private OnnxReader() {}

  /** Reads a file, with any external data that lies in its folder. */
  public static Graph read(Path file) {
    return named(file.toString(), () -> ModelFile.read(file, ModelImporter::toGraph));
  }

  /** Reads a model that has no external data. The name is for error messages. */
  public static Graph read(byte[] bytes, String name) {
    return named(name, () -> ModelImporter.toGraph(ModelFile.parse(bytes), new TensorDecoder()));
  }

  /** The length of a model's file, with its external data. */
  public static long storedBytes(Path file) {
    return naming(
        file.toString(),
        () -> ModelFile.read(file, (model, _) -> ExternalData.storedBytes(file, model)));
  }

  private static Graph named(String name, Supplier<Graph> reading) {
    Graph graph = naming(name, reading);
    return graph.withMetadata(graph.metadata().from(name));
  }

  private static <T> T naming(String name, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (InvalidModelException e) {
      throw new InvalidModelException(message(name, e), e);
    } catch (UnsupportedModelException e) {
      throw new UnsupportedModelException(message(name, e), e);
    } catch (OutOfMemoryError e) {
      // All that the import allocated is garbage by now, so the caller can carry on.
      throw new InvalidModelException(
          name + ": the model does not fit in the Java heap; raise it with -Xmx", e);
    }
  }

  /** Names come from the file, so they could hold line breaks or a terminal's escape codes. */
  private static String message(String name, AddercException cause) {
    return name + ": " + Names.printable(String.valueOf(cause.getMessage()));
  }
}
