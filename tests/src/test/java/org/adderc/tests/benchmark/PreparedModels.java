package org.adderc.tests.benchmark;

import ai.onnxruntime.OrtException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.adderc.Adderc;
import org.adderc.LoadOptions;
import org.adderc.Progress;
import org.adderc.ProgressListener;
import org.adderc.QuantizeOptions;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.io.AtomicFile;
import org.adderc.onnx.OnnxReader;
import org.adderc.onnx.OnnxWriter;
import org.adderc.onnx.proto.ModelProto;
import org.adderc.passes.Pipeline;

/** Makes each form of a network the first time that it is needed, and keeps it in a folder. */
final class PreparedModels {
  /** The ranges that calibration finds do not change the time of a run. */
  private static final int CALIBRATION_SAMPLES = 2;

  /** That the samples are synthetic is no news here. */
  private static final ProgressListener QUIET =
      new ProgressListener() {
        @Override
        public void onProgress(Progress progress) {}

        @Override
        public void onWarning(String message) {}
      };

  private final Path folder;
  private final Consumer<Path> listener;

  /** The listener is told of each file before it is made. */
  PreparedModels(Path folder, Consumer<Path> listener) {
    this.folder = folder;
    this.listener = listener;
  }

  Path prepare(Network network, Form form) throws IOException, OrtException {
    if (form.equals(Form.CNN) && !network.isWeightless()) {
      return network.source();
    }
    if (form.isAdderNet() && !form.isQuantized() && network.adderNet().isPresent()) {
      return network.adderNet().get();
    }
    Path file = folder.resolve(network.key() + "." + form + ".onnx");
    if (!Files.exists(file)) {
      listener.accept(file);
      Files.createDirectories(folder);
      write(network, form, file);
    }
    return file;
  }

  private void write(Network network, Form form, Path file) throws IOException, OrtException {
    if (form.equals(Form.CNN)) {
      ModelProto light = ModelProto.parseFrom(Files.readAllBytes(network.source()));
      AtomicFile.write(file, LightModels.complete(light)::writeTo);
    } else if (form.equals(Form.CNN_INT8)) {
      writeInt8Cnn(network, file);
    } else if (form.isQuantized()) {
      writeQuantizedAdderNet(network, form, file);
    } else {
      OnnxWriter.write(RandomAdderNet.of(simplifiedCnn(network), form.terms()), file);
    }
  }

  private void writeInt8Cnn(Network network, Path file) throws IOException, OrtException {
    Tensor sample = new Row(network.title(), network.shape(), 1).input();
    byte[] model = OnnxWriter.toBytes(Int8Cnn.of(simplifiedCnn(network), sample));
    IntegerKernels.requireForEveryLayer(model);
    AtomicFile.write(file, out -> out.write(model));
  }

  private void writeQuantizedAdderNet(Network network, Form form, Path file)
      throws IOException, OrtException {
    int[] shape = network.shape().stream().mapToInt(Integer::intValue).toArray();
    QuantizeOptions options =
        QuantizeOptions.builder()
            .bits(form.bits())
            .samples(CALIBRATION_SAMPLES)
            .options(LoadOptions.builder().shape(shape).listener(QUIET).build())
            .build();
    Adderc.quantize(prepare(network, form.inFloat()), file, options);
  }

  private Graph simplifiedCnn(Network network) throws IOException, OrtException {
    return Pipeline.simplify(OnnxReader.read(prepare(network, Form.CNN)));
  }
}
