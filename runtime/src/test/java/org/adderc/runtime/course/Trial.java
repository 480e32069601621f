package org.adderc.runtime.course;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.adderc.convert.ConversionRequest;
import org.adderc.convert.TermChoice;
import org.adderc.convert.Workload;
import org.adderc.core.Tensor;
import org.adderc.data.DataSource;
import org.adderc.data.Npz;
import org.adderc.engine.Monitor;
import org.adderc.engine.PreprocessingChoice;
import org.adderc.ir.analysis.OperationCount;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.reference.ReferenceBackend;

/** A conversion under test: its options, and the warnings that it gave. */
class Trial implements Monitor {
  final List<String> warnings = new ArrayList<>();

  private Optional<Path> data = Optional.empty();
  private OptionalInt samples = OptionalInt.empty();
  private List<Integer> shape = List.of();
  private List<String> keep = List.of();
  private boolean allLayers;
  private TermChoice terms = new TermChoice.Unstated();
  private OptionalInt bits = OptionalInt.empty();
  private OptionalDouble maxDrop = OptionalDouble.empty();
  private long seed;
  private int threads = 1;

  Trial data(Path folder, Map<String, Tensor> arrays) {
    data = Optional.of(folder.resolve("data.npz"));
    Npz.write(arrays, data.get());
    return this;
  }

  Trial samples(int count) {
    samples = OptionalInt.of(count);
    return this;
  }

  Trial shape(Integer... dimensions) {
    shape = List.of(dimensions);
    return this;
  }

  Trial keep(String... layers) {
    keep = List.of(layers);
    return this;
  }

  Trial allLayers() {
    allLayers = true;
    return this;
  }

  Trial terms(int count) {
    terms = new TermChoice.Exactly(count);
    return this;
  }

  Trial bits(int width) {
    bits = OptionalInt.of(width);
    return this;
  }

  Trial maxDrop(double points) {
    maxDrop = OptionalDouble.of(points);
    return this;
  }

  Trial seed(long newSeed) {
    seed = newSeed;
    return this;
  }

  Trial threads(int count) {
    threads = count;
    return this;
  }

  private ConversionRequest request() {
    return new ConversionRequest(
        Path.of("model.onnx"),
        data.map(path -> () -> DataSource.open(path)),
        PreprocessingChoice.NONE,
        shape,
        List.of(),
        samples,
        keep,
        allLayers,
        terms,
        maxDrop,
        bits,
        seed,
        threads);
  }

  Draft convert(Graph cnn) {
    return Course.run(brief(cnn), ReferenceBackend::new, this);
  }

  Brief brief(Graph cnn) {
    return Brief.toConvert(cnn, request(), this);
  }

  OperationCount operations(Graph graph, Graph cnn) {
    return new Workload(graph, brief(cnn).calibration()).operations();
  }

  @Override
  public void progress(String task, long done, long total, Map<String, Double> figures) {}

  @Override
  public void warn(String sentence) {
    warnings.add(sentence);
  }
}
