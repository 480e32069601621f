package org.adderc.spark.support;

import java.lang.reflect.Method;
import java.nio.file.Path;
import org.adderc.ConvertOptions;
import org.adderc.LoadOptions;
import org.adderc.TrainOptions;
import org.adderc.core.AddercException;
import org.adderc.engine.Devices;
import org.adderc.runtime.course.TrainingRequest;

/** Reads what the public options hold, so that it need not be public for this module's sake. */
public final class Internals {
  private Internals() {}

  public static TrainingRequest request(TrainOptions options, Path source, Path output) {
    try {
      Method request = TrainOptions.class.getDeclaredMethod("request", Path.class, Path.class);
      request.setAccessible(true);
      return (TrainingRequest) request.invoke(options, source, output);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("adderc-spark and adderc-runtime must be of one version", e);
    }
  }

  /** The request of a run that has only these options, and whose files are never opened. */
  public static TrainingRequest request(LoadOptions options, Path model) {
    ConvertOptions conversion = ConvertOptions.builder().data(model).options(options).build();
    return request(TrainOptions.builder(conversion).build(), model, model);
  }

  public static void requireCpu(TrainingRequest request) {
    if (!request.device().equals(Devices.CPU)) {
      throw new AddercException(
          "on Spark, models run on the executors' CPUs, and not on '%s'; choose no device"
              .formatted(request.device()));
    }
  }
}
