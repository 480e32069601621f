package org.adderc.convert;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.adderc.core.Tensor;
import org.adderc.data.DataSource;
import org.adderc.data.Dataset;
import org.adderc.data.InputSpec;
import org.adderc.data.Preprocessing;
import org.adderc.data.SyntheticImages;
import org.adderc.engine.InputShapes;
import org.adderc.engine.ModelProperties;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.TensorType;

/**
 * Sample inputs for a model, from data or made up, in batches that the model takes as it stands: of
 * its fixed batch size, or else of one sample.
 */
public final class Calibration {
  /** Synthetic samples are drawn on demand, so a large supply costs nothing. */
  private static final int SYNTHETIC_SUPPLY = 1 << 16;

  private final Optional<DataSource> source;
  private final Preprocessing preprocessing;
  private final Dataset training;
  private final Dataset evaluation;
  private final List<TensorType> inputTypes;
  private final int[] trainingOrder;
  private final int[] evaluationOrder;

  private Calibration(
      List<TensorType> inputTypes,
      Optional<DataSource> source,
      Preprocessing preprocessing,
      Dataset training,
      Dataset evaluation,
      long seed) {
    this.source = source;
    this.preprocessing = preprocessing;
    this.training = training;
    this.evaluation = evaluation;
    this.inputTypes = inputTypes;
    this.trainingOrder = training.shuffledIndices(seed);
    this.evaluationOrder = reversed(evaluation.shuffledIndices(seed));
  }

  /** The samples that a request names, or else synthetic ones, with a warning. */
  public static Calibration open(Graph graph, ConversionRequest request, Monitor monitor) {
    Preprocessing preprocessing = request.preprocessing().resolve(graph);
    Optional<DataSource> source = request.data().map(Supplier::get);
    return open(graph, source, preprocessing, request.shape(), request.seed(), monitor);
  }

  /** The same, without a request. The shape is the first input's, or empty. */
  public static Calibration open(
      Graph graph,
      Optional<DataSource> source,
      Preprocessing preprocessing,
      List<Integer> shape,
      long seed,
      Monitor monitor) {
    List<InputSpec> specs = InputShapes.specs(graph, shape);
    if (source.isEmpty()) {
      Dataset samples = SyntheticImages.dataset(specs, preprocessing, SYNTHETIC_SUPPLY, seed);
      warnOfSynthetic(specs, samples.inputs(), monitor);
      return new Calibration(
          batchTypes(graph, samples), source, preprocessing, samples, samples, seed);
    }
    source.get().notices().forEach(monitor::warn);
    Dataset training = source.get().training(specs, preprocessing);
    Dataset evaluation = source.get().evaluation(training.inputs(), preprocessing);
    return new Calibration(
        batchTypes(graph, training), source, preprocessing, training, evaluation, seed);
  }

  private static void warnOfSynthetic(
      List<InputSpec> asked, List<InputSpec> made, Monitor monitor) {
    String kinds =
        made.stream().anyMatch(InputSpec::isImage)
            ? "synthetic images. Real images"
            : "random noise. Real inputs";
    monitor.warn(
        "calibrating on %s are better, and need no labels: give a few hundred with ConvertOptions.data"
            .formatted(kinds));
    InputSpec first = made.getFirst();
    if (!first.equals(asked.getFirst())) {
      monitor.warn(
          "the model leaves its image size open, so %dx%d is used; LoadOptions.shape gives another"
              .formatted(first.height(), first.width()));
    }
  }

  /** The same, with only these of the training samples. */
  Calibration learningFrom(int[] samples, long seed) {
    return new Calibration(
        inputTypes, source, preprocessing, training.subset(samples), evaluation, seed);
  }

  /** Where the samples come from; empty if they are synthetic. */
  public Optional<DataSource> source() {
    return source;
  }

  public Preprocessing preprocessing() {
    return preprocessing;
  }

  /** Stores the preprocessing and the class names, so that later commands need no flags. */
  public Graph stamp(Graph graph) {
    List<String> classNames = source.map(DataSource::classNames).orElse(List.of());
    return ModelProperties.stamp(graph, preprocessing, classNames);
  }

  /** All the samples that may be learnt from. */
  public Dataset training() {
    return training;
  }

  /** The test split, or else the same samples as {@link #training}. */
  public Dataset evaluation() {
    return evaluation;
  }

  /** The static types of a batch, one for each of the graph's inputs. */
  public List<TensorType> inputTypes() {
    return inputTypes;
  }

  public int batchSize() {
    return leadingLength(inputTypes.getFirst());
  }

  /** The number of batches that hold this many samples. */
  public int batchesFor(int samples) {
    return Math.ceilDiv(samples, batchSize());
  }

  /** A batch to learn from. Batches are random, and share no sample until the data runs out. */
  public List<Tensor> batch(int index) {
    return batch(training, trainingOrder, index);
  }

  /** A batch to judge by. Without a test split, these are the samples that learning takes last. */
  public List<Tensor> heldOutBatch(int index) {
    return batch(evaluation, evaluationOrder, index);
  }

  private List<Tensor> batch(Dataset data, int[] order, int index) {
    List<Tensor> tensors = new ArrayList<>();
    List<Tensor> read = List.of();
    int readLength = 0;
    for (TensorType type : inputTypes) {
      // Inputs nearly always share one batch size, and are then read together.
      if (leadingLength(type) != readLength) {
        readLength = leadingLength(type);
        int[] indices = new int[readLength];
        Arrays.setAll(indices, at -> order[(index * batchSize() + at) % order.length]);
        read = data.batch(indices).inputs();
      }
      tensors.add(read.get(tensors.size()).reshape(type.shape()));
    }
    return tensors;
  }

  private static List<TensorType> batchTypes(Graph graph, Dataset data) {
    List<TensorType> types = new ArrayList<>();
    for (Tensor sample : data.range(0, 1).inputs()) {
      TensorType declared = graph.inputs().get(types.size()).type();
      if (declared.isStatic()) {
        types.add(declared);
      } else {
        Dim batch = declared.isFixed(0) ? declared.dims().getFirst() : Dim.of(1);
        types.add(TensorType.of(sample).withDim(0, batch));
      }
    }
    return List.copyOf(types);
  }

  private static int leadingLength(TensorType type) {
    return type.rank() == 0 ? 1 : type.dimension(0);
  }

  private static int[] reversed(int[] order) {
    return IntStream.range(0, order.length).map(at -> order[order.length - 1 - at]).toArray();
  }
}
