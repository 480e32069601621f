package org.adderc;

import java.nio.file.Path;
import org.adderc.ir.backend.Backend;
import org.adderc.onnx.OnnxWriter;
import org.adderc.runtime.course.Course;
import org.adderc.runtime.course.TrainingRequest;
import org.adderc.runtime.course.TrainingResult;
import org.adderc.train.Venue;

/** Joins the public training types to the trainer. */
final class Trainings {
  private Trainings() {}

  static Training run(Path source, Path output, TrainOptions options) {
    TrainingRequest request = options.request(source, output);
    request.requireWritable(output, options.data());
    WarningLog monitor = new WarningLog(options.options().monitor());
    TrainingResult result;
    try (Backend backend = options.options().openBackend()) {
      result = new Course(request, Venue.LOCAL, backend, monitor).run();
    }
    OnnxWriter.write(result.graph(), output);
    request.discardCheckpoint(monitor);
    return new Training(output, result, monitor.warnings());
  }
}
