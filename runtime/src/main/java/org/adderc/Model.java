package org.adderc;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.adderc.core.InvalidDataException;
import org.adderc.core.Tensor;
import org.adderc.core.UnsupportedModelException;
import org.adderc.data.DataSource;
import org.adderc.data.Dataset;
import org.adderc.data.InputFiles;
import org.adderc.data.InputSpec;
import org.adderc.data.Preprocessing;
import org.adderc.engine.ClassScores;
import org.adderc.engine.Evaluator;
import org.adderc.engine.InputShapes;
import org.adderc.engine.LabelledData;
import org.adderc.engine.ModelProperties;
import org.adderc.engine.Monitor;
import org.adderc.engine.RandomInputs;
import org.adderc.engine.Ranking;
import org.adderc.engine.Score;
import org.adderc.engine.Session;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;
import org.adderc.passes.Pipeline;

/**
 * A model that is ready to run. Any number of threads may share it.
 *
 * <p>The first run at each input shape plans it; later ones allocate only their outputs. A model
 * that was exported with a fixed batch size runs other batch sizes too. Inputs that do not fit are
 * an {@link InvalidDataException}, which leaves the model usable.
 */
public final class Model implements AutoCloseable {
  private final List<TensorInfo> inputs;
  private final List<TensorInfo> outputs;
  private final List<String> classNames;
  private final List<String> givenNames;
  private final Preprocessing preprocessing;
  private final List<Integer> shape;
  private final Monitor monitor;
  private final Backend backend;
  private final Session session;
  private final AtomicBoolean closed = new AtomicBoolean();

  Model(Graph imported, LoadOptions options) {
    Graph graph = Pipeline.simplify(imported);
    this.inputs = graph.inputs().stream().map(in -> new TensorInfo(in.name(), in.type())).toList();
    this.outputs =
        graph.outputs().stream().map(out -> new TensorInfo(out.name(), out.type())).toList();
    this.givenNames = options.classNames();
    this.classNames = givenNames.isEmpty() ? ModelProperties.classNames(graph) : givenNames;
    this.preprocessing = options.preprocessing().resolve(graph);
    this.shape = options.shape();
    this.monitor = options.monitor();
    // Opened last, so that no failure above can leak its threads.
    this.backend = options.openBackend();
    this.session = new Session(graph, backend, monitor);
  }

  /** Returns what the model takes, in its order. */
  public List<TensorInfo> inputs() {
    return inputs;
  }

  /** Returns what the model gives, in its order. */
  public List<TensorInfo> outputs() {
    return outputs;
  }

  /** Returns the names of its classes if they were given or are stored, or else an empty list. */
  public List<String> classNames() {
    return classNames;
  }

  /** Runs a model that has one input, and returns its first output. */
  public Tensor run(Tensor input) {
    requireOpen();
    return session.run1(input);
  }

  /** Runs the model on inputs given by name, and returns every output by name, in its order. */
  public Map<String, Tensor> run(Map<String, Tensor> namedInputs) {
    requireOpen();
    Tensor[] results = session.run(inOrder(namedInputs, inputs, "takes"));
    Map<String, Tensor> namedOutputs = LinkedHashMap.newLinkedHashMap(results.length);
    for (int i = 0; i < results.length; i++) {
      namedOutputs.put(outputs.get(i).name(), results[i]);
    }
    return Collections.unmodifiableMap(namedOutputs);
  }

  /**
   * Runs a model that has one input and one output into the caller's tensor, which must have the
   * result's type and shape, and an array of its own.
   */
  public void run(Tensor input, Tensor output) {
    requireOpen();
    session.run(new Tensor[] {input}, new Tensor[] {output});
  }

  /** Runs the model into the caller's tensors, with every input and output given by name. */
  public void run(Map<String, Tensor> namedInputs, Map<String, Tensor> namedOutputs) {
    requireOpen();
    session.run(inOrder(namedInputs, inputs, "takes"), inOrder(namedOutputs, outputs, "gives"));
  }

  /**
   * Reads an image or a {@code .npy} file as the first input. See {@link #readInput(String, Path)}.
   */
  public Tensor readInput(Path file) {
    return readInput(firstInput(), file);
  }

  /**
   * Reads a file as the named input. An image is preprocessed into a batch of one. In a {@code
   * .npy} file, bytes are pixels and are preprocessed too; floats are taken as they are.
   */
  public Tensor readInput(String name, Path file) {
    return InputFiles.read(file, spec(name), preprocessing);
  }

  /**
   * Preprocesses an image as the model stores it, and returns its likeliest classes, best first.
   * Decoding needs the module {@code java.desktop}.
   *
   * @param image the content of a PNG, JPEG, BMP, GIF or WebP file
   * @param count how many classes to return, at most
   * @throws InvalidDataException if the image cannot be decoded
   * @throws UnsupportedModelException if the model is no classifier
   */
  public List<Prediction> classify(byte[] image, int count) {
    return rank(InputFiles.read(image, spec(firstInput()), preprocessing), count);
  }

  /**
   * Tells which of a run's outputs holds a classifier's scores, as {@link #classify} and {@link
   * #evaluate} do.
   *
   * @return its name, or nothing if the model is no classifier
   */
  public Optional<String> scoresAmong(Map<String, Tensor> namedOutputs) {
    Tensor[] results = inOrder(namedOutputs, outputs, "gives");
    int batch =
        Stream.of(results)
            .filter(result -> result.rank() > 1)
            .mapToInt(result -> result.dimension(0))
            .findFirst()
            .orElse(1);
    return ClassScores.of(session.graph(), results, batch)
        .map(scores -> outputs.get(scores.output()).name());
  }

  /**
   * Plans the model and brings its kernels to full speed, so that the first real runs are not slow.
   * Dynamic dimensions come from {@link LoadOptions.Builder#shape}; a dynamic batch is 1 without
   * it.
   */
  public void warmUp() {
    requireOpen();
    Tensor[] example = RandomInputs.of(InputShapes.of(session.graph(), shape), 0);
    session.plan(example).program().warmUp();
    session.run(example);
  }

  /**
   * Scores a classifier on labelled data: on its test split, if that has labels.
   *
   * @throws InvalidDataException if the data's classes match the model's neither by name nor by
   *     count
   */
  public Evaluation evaluate(Path data) {
    return evaluate(data, Integer.MAX_VALUE);
  }

  /** Scores a classifier on the first {@code limit} samples that {@link #evaluate(Path)} would. */
  public Evaluation evaluate(Path data, int limit) {
    requireOpen();
    if (limit < 1) {
      throw new IllegalArgumentException("the limit must be at least 1, not " + limit);
    }
    List<InputSpec> specs = InputShapes.specs(session.graph(), shape);
    Dataset samples =
        LabelledData.of(
            DataSource.open(data), session.graph(), specs, preprocessing, givenNames, monitor);
    Score score =
        Evaluator.evaluate(
            session, LabelledData.first(samples, limit, monitor), "Evaluating", monitor);
    Evaluator.warnIfNearChance(score, monitor);
    return new Evaluation(score);
  }

  /**
   * Releases the model's threads. Runs that are under way still finish; later ones throw {@link
   * IllegalStateException}. Closing again does nothing.
   */
  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      backend.close();
    }
  }

  private List<Prediction> rank(Tensor image, int count) {
    if (count < 1) {
      throw new IllegalArgumentException("the count must be at least 1, not " + count);
    }
    requireOpen();
    Tensor[] results = session.run(image);
    ClassScores scores =
        ClassScores.of(session.graph(), results, 1)
            .orElseThrow(() -> ClassScores.missing("classifying", session.graph()));
    return Ranking.top(scores.read(results, 0), count).stream()
        .map(entry -> new Prediction(entry, classNames))
        .toList();
  }

  private InputSpec spec(String name) {
    for (InputSpec spec : InputShapes.specs(session.graph(), shape)) {
      if (spec.name().equals(name)) {
        return spec;
      }
    }
    throw new InvalidDataException(
        "the model has no input '%s'; it takes %s".formatted(name, inputs));
  }

  private String firstInput() {
    return inputs.isEmpty() ? "" : inputs.getFirst().name();
  }

  private static Tensor[] inOrder(Map<String, Tensor> named, List<TensorInfo> wanted, String verb) {
    Tensor[] ordered = new Tensor[wanted.size()];
    for (int i = 0; i < ordered.length; i++) {
      Tensor tensor = named.get(wanted.get(i).name());
      if (tensor == null) {
        throw wrongNames(named, wanted, verb);
      }
      ordered[i] = tensor;
    }
    if (named.size() != ordered.length) {
      throw wrongNames(named, wanted, verb);
    }
    return ordered;
  }

  private static InvalidDataException wrongNames(
      Map<String, Tensor> named, List<TensorInfo> wanted, String verb) {
    return new InvalidDataException(
        "the model %s %s, but was given %s".formatted(verb, wanted, named.keySet()));
  }

  private void requireOpen() {
    if (closed.get()) {
      throw new IllegalStateException("the model is closed");
    }
  }
}
