package org.adderc.runtime.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.adderc.core.AddercException;
import org.adderc.ir.io.AtomicFile;

/** Names output files, and checks them before any long work is done for them. */
public final class Outputs {
  private static final String ONNX = ".onnx";

  /** A model begins with its IR version, as one byte, and then its producer's name. */
  private static final byte IR_VERSION_TAG = 0x08;

  private static final byte PRODUCER_TAG = 0x12;

  private Outputs() {}

  /** {@code NAME.tag.onnx} beside {@code NAME.onnx}. */
  public static Path beside(Path model, String tag) {
    String name = String.valueOf(model.getFileName());
    if (isNamedAsModel(model)) {
      name = name.substring(0, name.length() - ONNX.length());
    }
    return model.resolveSibling(name + "." + tag + ONNX);
  }

  /** Throws unless a file can be put at this path without replacing one of the inputs. */
  public static void requireWritable(Path output, Path... inputs) {
    for (Path input : inputs) {
      if (isSameFile(output, input)) {
        throw new AddercException(message(output, "it is also an input"));
      }
    }
    AtomicFile.checkWritable(output);
  }

  /**
   * The same for a model, which may replace only another model. That guards the inputs that are not
   * named one by one: a data folder's files, external weights and a list of classes.
   */
  public static void requireWritableModel(Path output, Path... inputs) {
    requireWritable(output, inputs);
    if (Files.exists(output) && !isNamedAsModel(output) && holdsOtherData(output)) {
      throw new AddercException(message(output, "it holds something other than a model"));
    }
  }

  private static boolean isNamedAsModel(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(ONNX);
  }

  private static boolean holdsOtherData(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] start = in.readNBytes(3);
      boolean model = start.length == 3 && start[0] == IR_VERSION_TAG && start[2] == PRODUCER_TAG;
      return start.length > 0 && !model;
    } catch (IOException e) {
      throw new AddercException(message(file, "it exists, and cannot be read"), e);
    }
  }

  private static boolean isSameFile(Path output, Path input) {
    try {
      return Files.exists(output) && Files.exists(input) && Files.isSameFile(output, input);
    } catch (IOException e) {
      throw new AddercException(message(output, "it cannot be told apart from " + input), e);
    }
  }

  private static String message(Path output, String reason) {
    return "cannot write %s: %s; give another name".formatted(output, reason);
  }
}
