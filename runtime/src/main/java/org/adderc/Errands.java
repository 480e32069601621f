package org.adderc;

import java.nio.file.Path;
import org.adderc.engine.Monitor;
import org.adderc.onnx.OnnxWriter;
import org.adderc.runtime.course.Brief;
import org.adderc.runtime.course.Course;
import org.adderc.runtime.course.Draft;
import org.adderc.runtime.course.TrainingRequest;
import org.adderc.runtime.files.ModelFiles;
import org.adderc.runtime.files.Outputs;
import org.adderc.train.Venue;

/**
 * Joins the public types to the course: checks the output, resolves a brief, runs it and writes.
 */
final class Errands {
  private Errands() {}

  static Conversion convert(Path source, Path output, ConvertOptions options) {
    Outputs.requireWritableModel(output, source, options.data().orElse(source));
    WarningLog log = new WarningLog(options.options().monitor());
    Brief brief = Brief.toConvert(ModelFiles.read(source), options.request(source), log);
    Draft done = complete(brief, options.options(), output, log);
    return new Conversion(output, brief, done, log.warnings());
  }

  static Quantization quantize(Path source, Path output, QuantizeOptions quantization) {
    ConvertOptions options = quantization.calibration();
    Outputs.requireWritableModel(output, source, options.data().orElse(source));
    WarningLog log = new WarningLog(options.options().monitor());
    Brief brief = Brief.toQuantize(ModelFiles.read(source), options.request(source), log);
    Draft done = complete(brief, options.options(), output, log);
    return new Quantization(output, brief, done, log.warnings());
  }

  static Training train(Path source, Path output, TrainOptions options) {
    TrainingRequest request = options.request(source, output);
    request.requireWritable(output, options.data());
    WarningLog log = new WarningLog(options.options().monitor());
    Brief brief = Brief.toTrain(ModelFiles.read(source), request, Venue.LOCAL, log);
    Draft done = complete(brief, options.options(), output, log);
    request.discardCheckpoint(log);
    return new Training(output, brief, done, log.warnings());
  }

  private static Draft complete(Brief brief, LoadOptions options, Path output, Monitor monitor) {
    Draft done = Course.run(brief, options::openBackend, monitor);
    OnnxWriter.write(brief.whole(done.graph()), output);
    return done;
  }
}
