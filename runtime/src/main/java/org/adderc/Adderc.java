package org.adderc;

import java.io.InputStream;
import java.nio.file.Path;
import org.adderc.core.AddercException;
import org.adderc.core.InvalidModelException;
import org.adderc.core.UnsupportedModelException;
import org.adderc.runtime.files.ModelFiles;

/**
 * Where the library starts.
 *
 * {@snippet :
 * try (Model model = Adderc.load(Path.of("model.adder.onnx"))) {
 *   Tensor logits = model.run(Tensor.of(pixels, 1, 3, 32, 32));
 * }
 * }
 *
 * <p>A problem with a file is an {@link AddercException}, whose message names the file and the
 * remedy. An output file appears whole or not at all, and never replaces an input.
 */
public final class Adderc {
  private Adderc() {}

  /** Loads an ONNX model, converted or not, to run on every core of the CPU. */
  public static Model load(Path file) {
    return load(file, LoadOptions.defaults());
  }

  /**
   * Loads an ONNX model, converted or not.
   *
   * @throws InvalidModelException if the file is missing or damaged
   * @throws UnsupportedModelException if the model needs something that adderc lacks
   */
  public static Model load(Path file, LoadOptions options) {
    return new Model(ModelFiles.read(file), options);
  }

  /** Loads an ONNX model from memory, to run on every core of the CPU. */
  public static Model load(byte[] onnx) {
    return load(onnx, LoadOptions.defaults());
  }

  /** Loads an ONNX model that has no external data. It keeps no reference to the array. */
  public static Model load(byte[] onnx, LoadOptions options) {
    return new Model(ModelFiles.read(onnx), options);
  }

  /** Loads an ONNX model from a stream, to run on every core of the CPU. */
  public static Model load(InputStream onnx) {
    return load(onnx, LoadOptions.defaults());
  }

  /**
   * Loads an ONNX model that has no external data. It reads the stream to its end, and leaves it
   * open.
   *
   * @throws InvalidModelException if the stream fails, or its content is damaged
   */
  public static Model load(InputStream onnx, LoadOptions options) {
    return new Model(ModelFiles.read(onnx), options);
  }

  /** Turns a CNN into an AdderNet, and writes it as an ONNX file. */
  public static Conversion convert(Path source, Path output, ConvertOptions options) {
    return Errands.convert(source, output, options);
  }

  /**
   * Quantizes an AdderNet's adder layers, and writes it as an ONNX file.
   *
   * @throws UnsupportedModelException if it has no adder layer, or is already quantized
   */
  public static Quantization quantize(Path source, Path output, QuantizeOptions options) {
    return Errands.quantize(source, output, options);
  }

  /**
   * Trains a model, and writes it. A CNN is converted first, unless the options say otherwise. The
   * same options and number of threads give the same weights.
   *
   * @throws UnsupportedModelException if an operator has no gradient, or the model is no classifier
   *     and has no teacher
   * @throws java.util.concurrent.CancellationException if the listener cancels; once training has
   *     begun, a checkpoint is written first
   */
  public static Training train(Path source, Path output, TrainOptions options) {
    return Errands.train(source, output, options);
  }
}
