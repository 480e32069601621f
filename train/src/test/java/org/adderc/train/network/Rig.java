package org.adderc.train.network;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.adderc.core.Tensor;
import org.adderc.cpu.parallel.Workers;
import org.adderc.cpu.train.Metric;
import org.adderc.cpu.train.TrainingKernels;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.testing.TestGraph;
import org.adderc.train.layer.Learning;
import org.adderc.train.layer.Normalisation;
import org.adderc.train.tape.Parameter;
import org.adderc.train.tape.Probe;
import org.adderc.train.tape.Shards;

/** A network on one random batch, in two unequal shards. Its loss is a weighted sum of logits. */
final class Rig implements Probe {
  static final int BATCH = 5;
  static final Metric.Distance MANHATTAN =
      new Metric.Distance(1, Metric.WeightGradient.TRUE, Metric.InputGradient.TRUE);

  final Network network;
  final Tensor images;
  final float[] lossWeights;

  private final Shards shards = Shards.of(BATCH, 2);
  private final Classifier classifier;

  Rig(Graph graph) {
    this(graph, Normalisation.BY_BATCH);
  }

  Rig(Graph graph, Normalisation normalisation) {
    int[] shape = graph.inputs().getFirst().type().shape();
    classifier = Classifier.of(graph, shape.clone());
    Trainability.require(classifier);
    TrainingKernels kernels = TrainingKernels.plain();
    network =
        new Network(
            classifier, Map.of(), normalisation, List.of(this), shards, kernels, new Workers(1));
    shape[0] = BATCH;
    TestGraph random = new TestGraph(99);
    images = random.random(shape);
    lossWeights = random.random(BATCH, classifier.classes()).floats();
    for (int shard = 0; shard < shards.count(); shard++) {
      float[] input = network.inputs().getFirst().values(shard);
      int from = shards.start(shard) * network.inputs().getFirst().size();
      System.arraycopy(images.floats(), from, input, 0, input.length);
    }
  }

  /** Puts the network in training mode. */
  Rig thawed() {
    network.forward(MANHATTAN);
    network.learningSteps().forEach(Learning::observe);
    network.thaw();
    return this;
  }

  Tensor logits(Metric.Distance distance) {
    network.forward(distance);
    float[] all = new float[lossWeights.length];
    for (int shard = 0; shard < shards.count(); shard++) {
      float[] part = network.values(node()).values(shard);
      System.arraycopy(part, 0, all, shards.start(shard) * classifier.classes(), part.length);
    }
    return Tensor.of(all, BATCH, classifier.classes());
  }

  double[] gradient(Parameter parameter, Metric.Distance distance) {
    network.forward(distance);
    network.backward(distance);
    double[] gradient = new double[parameter.values().length];
    Arrays.setAll(gradient, i -> parameter.gradient()[i]);
    return gradient;
  }

  /**
   * For each value, the slope between its left and its right finite difference that is nearest to a
   * claimed one. The two differ only where the step crosses a kink, as of a ReLU or a maximum.
   */
  double[] finiteDifferences(Parameter parameter, Metric.Distance distance, double[] claimed) {
    float step = 1e-3f;
    float[] values = parameter.values();
    double here = loss(distance);
    double[] slopes = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      float original = values[i];
      values[i] = original + step;
      double right = (loss(distance) - here) / step;
      values[i] = original - step;
      double left = (here - loss(distance)) / step;
      values[i] = original;
      slopes[i] = Math.clamp(claimed[i], Math.min(left, right), Math.max(left, right));
    }
    return slopes;
  }

  private double loss(Metric.Distance distance) {
    float[] logits = logits(distance).floats();
    double sum = 0;
    for (int i = 0; i < logits.length; i++) {
      sum += (double) logits[i] * lossWeights[i];
    }
    return sum;
  }

  @Override
  public String node() {
    return classifier.logits().name();
  }

  @Override
  public void addGradient(int shard, float[] values, float[] gradient) {
    for (int i = 0; i < gradient.length; i++) {
      gradient[i] += lossWeights[shards.start(shard) * classifier.classes() + i];
    }
  }
}
