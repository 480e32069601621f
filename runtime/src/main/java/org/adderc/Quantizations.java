package org.adderc;

import java.nio.file.Path;
import org.adderc.convert.ConversionRequest;
import org.adderc.convert.quantize.QuantizationResult;
import org.adderc.convert.quantize.Quantizer;
import org.adderc.engine.ModelProperties;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;
import org.adderc.onnx.OnnxWriter;
import org.adderc.runtime.files.ModelFiles;
import org.adderc.runtime.files.Outputs;

/** Joins the public quantization types to the quantizer. */
final class Quantizations {
  private Quantizations() {}

  static Quantization run(Path source, Path output, QuantizeOptions options) {
    ConversionRequest request = options.calibration().request(source);
    LoadOptions load = options.calibration().options();
    Outputs.requireWritableModel(output, source, options.calibration().data().orElse(source));
    WarningLog monitor = new WarningLog(load.monitor());
    QuantizationResult result;
    try (Backend backend = load.openBackend()) {
      result = Quantizer.run(ModelFiles.read(source), request, backend, monitor);
    }
    Graph quantized = ModelProperties.withClassNames(result.model().graph(), load.classNames());
    OnnxWriter.write(quantized, output);
    return new Quantization(output, request.bits().orElseThrow(), result, monitor.warnings());
  }
}
