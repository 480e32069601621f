package org.adderc.tests.benchmark;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.adderc.Adderc;
import org.adderc.LoadOptions;
import org.adderc.Model;
import org.adderc.core.Tensor;
import org.adderc.engine.Devices;
import org.adderc.runtime.course.StepBenchmark;
import org.adderc.runtime.files.ModelFiles;

/** A model that a runtime has loaded, with the input to run it on. */
sealed interface Contestant extends AutoCloseable {
  /** Runs one batch, and returns the first output's elements. */
  float[] run() throws OrtException;

  @Override
  void close() throws OrtException;

  static Contestant open(Cell cell) throws OrtException {
    Path file = cell.file();
    int threads = cell.row().threads();
    Tensor input = cell.row().input();
    if (cell.engine().trains()) {
      return InTraining.open(file, cell.engine() == Engine.TRAIN ? 1 : 1.5, threads, input);
    }
    return cell.engine().isOnnxRuntime()
        ? OnOnnxRuntime.open(file, threads, input)
        : OnAdderc.open(file, threads, input);
  }

  /** Uses only the public API, from an NCHW array to a new one. */
  record OnAdderc(Model model, Tensor input) implements Contestant {
    static OnAdderc open(Path file, int threads, Tensor input) {
      LoadOptions options = LoadOptions.builder().threads(threads).shape(input.shape()).build();
      Model model = Adderc.load(file, options);
      model.warmUp();
      return new OnAdderc(model, input);
    }

    @Override
    public float[] run() {
      return model.run(input).floats();
    }

    @Override
    public void close() {
      model.close();
    }
  }

  /** Makes whole steps of the paper's recipe, as {@code adderc bench --train} does. */
  record InTraining(StepBenchmark benchmark) implements Contestant {
    private static final float[] NO_OUTPUT = {};

    static InTraining open(Path file, double p, int threads, Tensor input) {
      StepBenchmark benchmark =
          StepBenchmark.of(
              ModelFiles.read(file), List.of(input), p, Devices.CPU, threads, System.err::println);
      benchmark.warmUp();
      return new InTraining(benchmark);
    }

    @Override
    public float[] run() {
      benchmark.step();
      return NO_OUTPUT;
    }

    @Override
    public void close() {
      benchmark.close();
    }
  }

  /** Has every optimisation on, and threads that spin. Its input is in native memory already. */
  record OnOnnxRuntime(OrtSession session, Map<String, OnnxTensor> inputs) implements Contestant {
    static OnOnnxRuntime open(Path file, int threads, Tensor input) throws OrtException {
      OrtSession session;
      try (OrtSession.SessionOptions options = options()) {
        options.setIntraOpNumThreads(threads);
        session = environment().createSession(file.toString(), options);
      }
      long[] shape = Arrays.stream(input.shape()).asLongStream().toArray();
      OnnxTensor tensor =
          OnnxTensor.createTensor(environment(), FloatBuffer.wrap(input.floats()), shape);
      return new OnOnnxRuntime(session, Map.of(session.getInputNames().iterator().next(), tensor));
    }

    static OrtEnvironment environment() {
      return OrtEnvironment.getEnvironment();
    }

    static OrtSession.SessionOptions options() throws OrtException {
      // Creating options before the environment would find no logger.
      var _ = environment();
      OrtSession.SessionOptions options = new OrtSession.SessionOptions();
      options.setOptimizationLevel(OrtSession.SessionOptions.OptLevel.ALL_OPT);
      options.setSessionLogLevel(OrtLoggingLevel.ORT_LOGGING_LEVEL_ERROR);
      return options;
    }

    @Override
    public float[] run() throws OrtException {
      try (OrtSession.Result result = session.run(inputs)) {
        return ((OnnxTensor) result.get(0)).getFloatBuffer().array();
      }
    }

    @Override
    public void close() throws OrtException {
      inputs.values().forEach(OnnxTensor::close);
      session.close();
    }
  }
}
