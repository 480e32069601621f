package org.adderc.engine;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.core.UnsupportedModelException;
import org.adderc.data.Dataset;
import org.adderc.ir.analysis.OpenEnd;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Output;
import org.adderc.ir.graph.Value;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.TensorType;

/**
 * Where a classifier puts its scores, and how to read them. A single score stands for class 1
 * against class 0.
 *
 * @param output the output's place among the model's
 * @param width its values for each sample
 * @param isProbability whether a single score is one, and not a logit
 */
public record ClassScores(int output, int width, boolean isProbability) {
  private static final Pattern FEATURES =
      Pattern.compile("(?i)feat|embed|hidden|latent|pooler|box|landmark");

  private static final int BOX_SIDES = 4;

  /** Quantized models give their scores as bytes. Wider integers are indices. */
  private static final Set<ElementType> LEVELS = Set.of(ElementType.UINT8, ElementType.INT8);

  /** The scores of a simplified graph that is fed this data, if it is a classifier. */
  public static Optional<ClassScores> of(Graph graph, Dataset data) {
    boolean selectsBoxes = OpenEnd.of(graph).isPresent();
    return selectsBoxes ? Optional.empty() : of(graph, InputShapes.fixedFor(graph, data));
  }

  /** The same, given the graph as it is for static inputs. */
  public static Optional<ClassScores> of(Graph graph, Graph fixed) {
    TensorType input = fixed.inputs().getFirst().type();
    List<TensorType> outputs = fixed.outputs().stream().map(Output::type).toList();
    return of(graph, outputs, input.rank() == 0 ? 1 : input.dimension(0));
  }

  /** The same, from what the graph gave for a batch. */
  public static Optional<ClassScores> of(Graph graph, Tensor[] outputs, int batch) {
    return of(graph, Arrays.stream(outputs).map(TensorType::of).toList(), batch);
  }

  /**
   * Several outputs may have the shape of scores. Features and boxes come last, then single values,
   * then those that are not as wide as any Softmax, and otherwise the model's order decides.
   */
  private static Optional<ClassScores> of(Graph graph, List<TensorType> types, int batch) {
    List<Output> outputs = graph.outputs();
    List<ClassScores> candidates =
        IntStream.range(0, outputs.size())
            .filter(at -> isVectorPerSample(types.get(at), batch))
            .filter(at -> !Heads.picksTheBest(outputs.get(at)))
            .filter(at -> types.stream().noneMatch(other -> holdsBoxesOf(other, types.get(at))))
            .mapToObj(
                at ->
                    new ClassScores(
                        at,
                        (int) (types.get(at).size() / batch),
                        Heads.givesProbabilities(outputs.get(at))))
            .toList();
    Set<Value> features =
        Heads.features(candidates.stream().map(found -> outputs.get(found.output)).toList());
    List<Integer> softmaxWidths =
        candidates.stream()
            .filter(found -> Heads.endsInSoftmax(outputs.get(found.output)))
            .map(ClassScores::width)
            .toList();
    return candidates.stream()
        .min(
            Comparator.comparing(
                    (ClassScores found) -> Heads.isAmong(outputs.get(found.output), features))
                .thenComparing(found -> FEATURES.matcher(outputs.get(found.output).name()).find())
                .thenComparing(found -> found.width == 1)
                .thenComparing(found -> !softmaxWidths.contains(found.width))
                .thenComparingInt(ClassScores::output));
  }

  /** The error for work that needs a classifier, and was given another model. */
  public static UnsupportedModelException missing(String work, Graph graph) {
    List<TensorType> types = graph.outputs().stream().map(Output::type).toList();
    return new UnsupportedModelException(
        "%s needs one score per class for each sample, but the model gives %s"
            .formatted(work, types));
  }

  public int classes() {
    return Math.max(2, width);
  }

  /** A score for each class. A single score becomes two probabilities. */
  public double[] read(Tensor[] outputs, int sample) {
    double[] scores = new double[width];
    Arrays.setAll(scores, at -> Elements.getDouble(outputs[output], sample * width + at));
    if (width > 1) {
      return scores;
    }
    double probability = isProbability ? scores[0] : 1 / (1 + Math.exp(-scores[0]));
    return new double[] {1 - probability, probability};
  }

  /** The first class with the highest score; or −1, which is no label, if all are NaN. */
  public int best(Tensor[] outputs, int sample) {
    return Ranking.best(read(outputs, sample));
  }

  /** A detector's scores look like a classifier's, but another output has a box for each. */
  private static boolean holdsBoxesOf(TensorType other, TensorType scores) {
    if (other.rank() != 3 || !other.isStatic() || other.size() < BOX_SIDES * scores.size()) {
      return false;
    }
    long boxes = scores.size() / other.dimension(0);
    return boxes > 1 && (other.dimension(1) == boxes || other.dimension(2) == boxes);
  }

  /** N×C, with any axes of 1. */
  private static boolean isVectorPerSample(TensorType type, int batch) {
    boolean numeric = type.element().isFloatingPoint() || LEVELS.contains(type.element());
    if (!numeric || !type.isStatic() || type.size() == 0 || batch == 0) {
      return false;
    }
    if (batch > 1 && (type.rank() == 0 || type.dimension(0) != batch)) {
      return false;
    }
    return Arrays.stream(type.shape()).filter(length -> length > 1).count() <= (batch > 1 ? 2 : 1);
  }
}
