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
import org.adderc.data.Preprocessing;
import org.adderc.engine.ClassScores;
import org.adderc.engine.Labelling;
import org.adderc.engine.Labelling.Unmatched;
import org.adderc.engine.ModelClasses;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.TensorType;

/**
 * Sample inputs for a model, from data or made up, in batches that the model takes as it stands: of
 * its fixed batch size, or else of one sample.
 */
public final class Calibration {
  private final Optional<DataSource> source;
  private final Preprocessing preprocessing;
  private final Labelling labelling;
  private final Dataset training;
  private final Dataset evaluation;
  private final List<TensorType> inputTypes;
  private final int[] trainingOrder;
  private final int[] evaluationOrder;

  private Calibration(
      List<TensorType> inputTypes,
      Optional<DataSource> source,
      Preprocessing preprocessing,
      Labelling labelling,
      Splits splits,
      long seed) {
    this.source = source;
    this.preprocessing = preprocessing;
    this.labelling = labelling;
    this.training = labelling.applyTo(splits.training());
    this.evaluation = labelling.applyTo(splits.evaluation());
    this.inputTypes = inputTypes;
    this.trainingOrder = training.shuffledIndices(seed);
    this.evaluationOrder = reversed(evaluation.shuffledIndices(seed));
  }

  /**
   * The samples that a request names, or else synthetic ones, with a warning. Their labels are
   * numbered as the model's outputs are, and a model that is no classifier gets none.
   */
  public static Calibration open(
      Graph graph, ConversionRequest request, Unmatched unmatched, Monitor monitor) {
    Preprocessing preprocessing = request.preprocessing().resolve(graph);
    Optional<DataSource> source = request.data().map(Supplier::get);
    Splits found =
        Splits.read(graph, source, preprocessing, request.shape(), request.seed(), monitor);
    Labelling labelling =
        ClassScores.of(graph, found.training())
            .filter(_ -> found.training().isLabelled() || found.evaluation().isLabelled())
            .map(scores -> ModelClasses.of(graph, scores, request.classNames()))
            .map(classes -> Labelling.of(source.orElseThrow(), classes, unmatched, monitor))
            .orElse(Labelling.NONE);
    return new Calibration(
        batchTypes(graph, found.training()),
        source,
        preprocessing,
        labelling,
        found,
        request.seed());
  }

  /** The same, with labels as the data numbers them. The shape is the first input's, or empty. */
  public static Calibration open(
      Graph graph,
      Optional<DataSource> source,
      Preprocessing preprocessing,
      List<Integer> shape,
      long seed,
      Monitor monitor) {
    Splits found = Splits.read(graph, source, preprocessing, shape, seed, monitor);
    return new Calibration(
        batchTypes(graph, found.training()),
        source,
        preprocessing,
        Labelling.AS_STORED,
        found,
        seed);
  }

  /** The same, with only these of the training samples. */
  Calibration learningFrom(int[] samples, long seed) {
    return new Calibration(
        inputTypes,
        source,
        preprocessing,
        labelling,
        new Splits(training.subset(samples), evaluation),
        seed);
  }

  /** Where the samples come from; empty if they are synthetic. */
  public Optional<DataSource> source() {
    return source;
  }

  public Preprocessing preprocessing() {
    return preprocessing;
  }

  public Labelling labelling() {
    return labelling;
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
