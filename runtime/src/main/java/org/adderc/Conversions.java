package org.adderc;

import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.adderc.convert.Calibration;
import org.adderc.convert.ConversionRequest;
import org.adderc.convert.ConversionResult;
import org.adderc.convert.Converter;
import org.adderc.convert.FittedModel;
import org.adderc.convert.quantize.GraphCalibration;
import org.adderc.engine.ModelProperties;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;
import org.adderc.onnx.OnnxWriter;
import org.adderc.runtime.files.ModelFiles;
import org.adderc.runtime.files.Outputs;

/** Joins the public conversion types to the converter. */
final class Conversions {
  private Conversions() {}

  static Conversion run(Path source, Path output, ConvertOptions options) {
    ConversionRequest request = options.request(source);
    Outputs.requireWritableModel(output, source, options.data().orElse(source));
    WarningLog monitor = new WarningLog(options.options().monitor());
    ConversionResult result;
    try (Backend backend = options.options().openBackend()) {
      Converter converter = new Converter(ModelFiles.read(source), request, backend, monitor);
      Calibration samples = converter.calibration();
      UnaryOperator<Graph> quantize =
          request.bits().isEmpty()
              ? UnaryOperator.identity()
              : graph -> GraphCalibration.run(graph, samples, request, monitor).graph();
      FittedModel model = converter.fit(quantize);
      result = converter.finish(model.withGraph(quantize.apply(model.graph())));
    }
    OnnxWriter.write(
        ModelProperties.withClassNames(result.graph(), options.options().classNames()), output);
    return new Conversion(output, result, monitor.warnings());
  }
}
