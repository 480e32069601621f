package org.adderc.spark.score;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adderc.LoadOptions;
import org.adderc.core.Tensor;
import org.adderc.core.UnsupportedModelException;
import org.adderc.engine.ClassScores;
import org.adderc.engine.Devices;
import org.adderc.engine.InputShapes;
import org.adderc.engine.ModelProperties;
import org.adderc.engine.Ranking;
import org.adderc.engine.Session;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.TensorType;
import org.adderc.onnx.OnnxWriter;
import org.adderc.passes.Pipeline;
import org.adderc.runtime.course.TrainingRequest;
import org.adderc.runtime.files.ModelFiles;
import org.adderc.spark.rows.ModelInput;
import org.adderc.spark.support.Internals;
import org.adderc.spark.support.LogMonitor;
import org.adderc.train.network.Classifier;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A classifier as it is broadcast. Spark keeps one copy on each executor, which loads the model for
 * its first task and shares it with all later ones.
 */
public final class Scorer implements Serializable {
  private static final long serialVersionUID = 1;

  /**
   * What the model makes of a sample.
   *
   * @param prediction -1 if no score is a number
   */
  record Verdict(int prediction, Vector scores, Vector probabilities) {}

  private final byte[] onnx;
  private final ModelInput input;
  private final String[] classNames;
  private final int scoresOutput;
  private final int scoresPerSample;
  private final boolean endsInSigmoid;
  private transient @Nullable Session session;

  /** Refuses, on the driver, a model that could not score. The shape may be empty. */
  public Scorer(byte[] onnx, List<Integer> shape) {
    Graph whole = Pipeline.simplify(ModelFiles.read(onnx));
    this.onnx = onnx;
    this.input = ModelInput.of(whole, shape, ModelProperties.preprocessing(whole));
    this.scoresOutput = scoresOutputOf(whole, shape);
    Graph model = withOnly(scoresOutput, whole);
    this.classNames = ModelProperties.classNames(model).toArray(String[]::new);
    TensorType output = model.outputs().getFirst().type();
    String refusal =
        "scoring needs one score per class for each sample, but the model gives " + output;
    if (!output.element().isFloatingPoint()) {
      throw new UnsupportedModelException(refusal);
    }
    try {
      Classifier classifier = Classifier.of(model, input.spec().shape(1));
      this.scoresPerSample = classifier.classes();
      this.endsInSigmoid = classifier.endsInSigmoid();
    } catch (UnsupportedModelException e) {
      throw new UnsupportedModelException(refusal, e);
    }
  }

  /** Reads a file, and stores in its copy what the options choose. */
  public static Scorer read(Path file, LoadOptions options) {
    TrainingRequest chosen = Internals.request(options, file);
    Internals.requireCpu(chosen);
    Graph read = Pipeline.simplify(ModelFiles.read(file));
    Graph stamped =
        ModelProperties.withPreprocessing(read, chosen.conversion().preprocessing().resolve(read));
    Graph named = ModelProperties.withClassNames(stamped, chosen.conversion().classNames());
    return new Scorer(OnnxWriter.toBytes(named), chosen.conversion().shape());
  }

  public int classes() {
    return Math.max(2, scoresPerSample);
  }

  public List<String> classNames() {
    return List.of(classNames);
  }

  /** The model's file. Nobody changes the array. */
  public byte[] onnx() {
    return onnx;
  }

  public ModelInput input() {
    return input;
  }

  List<Verdict> score(Tensor batch) {
    Tensor scores = session().run1(batch);
    double[] all = Elements.toDoubles(scores);
    return IntStream.range(0, batch.dimension(0))
        .map(sample -> sample * scoresPerSample)
        .mapToObj(
            from -> {
              double[] own = Arrays.copyOfRange(all, from, from + scoresPerSample);
              return scoresPerSample == 1
                  ? binary(own[0])
                  : new Verdict(
                      Ranking.best(own),
                      Vectors.dense(own),
                      Vectors.dense(Ranking.probabilities(own)));
            })
        .toList();
  }

  /** A single score stands for class 1 against class 0. */
  private Verdict binary(double score) {
    double probability = endsInSigmoid ? score : 1 / (1 + Math.exp(-score));
    return new Verdict(
        Double.isNaN(score) ? -1 : (int) Math.round(probability),
        Vectors.dense(new double[] {-score, score}),
        Vectors.dense(new double[] {1 - probability, probability}));
  }

  /** One thread a run, since Spark runs a task on each core. So there is nothing to close. */
  private synchronized Session session() {
    if (session == null) {
      Graph model = withOnly(scoresOutput, ModelFiles.read(onnx));
      session = new Session(model, Devices.open(Devices.CPU, 1), new LogMonitor());
    }
    return session;
  }

  /** A model that has no scores is refused for its first output. */
  private static int scoresOutputOf(Graph model, List<Integer> shape) {
    Graph fixed = Pipeline.specialize(model, InputShapes.of(model, shape));
    return ClassScores.of(model, fixed).map(ClassScores::output).orElse(0);
  }

  private static Graph withOnly(int output, Graph model) {
    return Pipeline.simplify(
        new Graph(model.inputs(), List.of(model.outputs().get(output)), model.metadata()));
  }
}
