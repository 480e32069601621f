package org.adderc.train.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.adderc.cpu.parallel.Workers;
import org.adderc.cpu.train.Metric;
import org.adderc.cpu.train.TrainingKernels;
import org.adderc.train.layer.BatchNorm;
import org.adderc.train.layer.LayerStep;
import org.adderc.train.layer.Learning;
import org.adderc.train.tape.Buffer;
import org.adderc.train.tape.GradientPool;
import org.adderc.train.tape.Parameter;
import org.adderc.train.tape.Probe;
import org.adderc.train.tape.Schedule;
import org.adderc.train.tape.Shards;
import org.adderc.train.tape.Step;

/**
 * A classifier's forward and backward passes at one batch size, with all their memory. It computes
 * gradients, and leaves applying them to others.
 */
public final class Network {
  private final Classifier classifier;
  private final Workers workers;
  private final Lowering lowering;
  private final List<Learning> learning;
  private final List<LayerStep> layers;
  private final List<Parameter> parameters = new ArrayList<>();
  private final Schedule forward;
  private final Schedule backward;

  /**
   * The classifier has passed {@link Trainability}. The loss is the sum of the probes.
   *
   * @param adderTerms by name, the terms of each layer that is or will become an adder layer
   */
  public Network(
      Classifier classifier,
      Map<String, Integer> adderTerms,
      List<Probe> probes,
      Shards shards,
      TrainingKernels kernels,
      Workers workers) {
    Set<String> probed = probes.stream().map(Probe::node).collect(Collectors.toSet());
    this.classifier = classifier;
    this.workers = workers;
    this.lowering = new Lowering(classifier, adderTerms, probed, shards, kernels);
    this.learning = only(Learning.class, lowering.steps());
    this.layers = only(LayerStep.class, learning);
    layers.forEach(layer -> parameters.add(layer.weights()));
    learning.forEach(step -> parameters.addAll(step.affine().parameters()));
    this.forward = new Schedule(shards);
    lowering.steps().forEach(step -> step.planForward(forward));
    this.backward = new Schedule(shards);
    planBackward(probes, new GradientPool(shards, backward));
  }

  /** Where the batch goes before a forward pass. */
  public Buffer input() {
    return lowering.buffer(classifier.input());
  }

  /** The values of a probed node. */
  public Buffer values(String node) {
    return lowering.buffer(classifier.node(node).orElseThrow());
  }

  public List<Learning> learningSteps() {
    return learning;
  }

  public List<LayerStep> layers() {
    return layers;
  }

  public List<BatchNorm> norms() {
    return only(BatchNorm.class, learning.stream().map(Learning::affine).toList());
  }

  /** Everything that training changes, in an order that depends only on the graph. */
  public List<Parameter> parameters() {
    return List.copyOf(parameters);
  }

  /** Runs the batch in {@link #input}, with adder layers measuring this distance. */
  public void forward(Metric.Distance distance) {
    workers.forEach(layers.size(), (_, index) -> layers.get(index).prepareForward(distance));
    forward.run(workers);
  }

  /** Sets every parameter's gradient for the last forward pass. BatchNorm must have thawed. */
  public void backward(Metric.Distance distance) {
    workers.forEach(layers.size(), (_, index) -> layers.get(index).prepareBackward(distance));
    backward.run(workers);
    workers.forEach(parameters.size(), (_, index) -> parameters.get(index).sumParts());
  }

  private void planBackward(List<Probe> probes, GradientPool pool) {
    for (Step step : lowering.steps().reversed()) {
      Buffer output = step.output();
      if (!output.needsGradient()) {
        continue;
      }
      pool.open(output);
      for (Probe probe : probes) {
        if (values(probe.node()).equals(output)) {
          backward.eachShard(
              shard -> probe.addGradient(shard, output.values(shard), output.gradient(shard)));
        }
      }
      step.inputs().stream().filter(Buffer::needsGradient).forEach(pool::open);
      step.planBackward(backward);
      pool.close(output);
    }
  }

  private static <T> List<T> only(Class<T> type, List<?> items) {
    return items.stream().filter(type::isInstance).map(type::cast).toList();
  }
}
