package org.adderc.train.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.adderc.cpu.parallel.Workers;
import org.adderc.cpu.train.Metric;
import org.adderc.cpu.train.TrainingKernels;
import org.adderc.passes.convert.KeepReason;
import org.adderc.passes.convert.LayerSelection;
import org.adderc.train.layer.Anchor;
import org.adderc.train.layer.BatchNorm;
import org.adderc.train.layer.LayerStep;
import org.adderc.train.layer.Learning;
import org.adderc.train.layer.Normalisation;
import org.adderc.train.tape.Buffer;
import org.adderc.train.tape.GradientPool;
import org.adderc.train.tape.Parameter;
import org.adderc.train.tape.Probe;
import org.adderc.train.tape.Schedule;
import org.adderc.train.tape.Shards;
import org.adderc.train.tape.Step;

/**
 * A model's forward and backward passes at one batch size, with all their memory. It computes
 * gradients, and leaves applying them to others.
 */
public final class Network {
  private final Trainee trainee;
  private final Workers workers;
  private final Lowering lowering;
  private final List<Learning> learning;
  private final List<LayerStep> layers;
  private final List<Anchor> anchors;
  private final List<Parameter> parameters = new ArrayList<>();
  private final Schedule forward;
  private final Schedule backward;

  /**
   * The trainee has passed {@link Trainability}. The loss is the sum of the probes.
   *
   * @param adderTerms by name, the terms of each layer that is or will become an adder layer
   */
  public Network(
      Trainee trainee,
      Map<String, Integer> adderTerms,
      Normalisation normalisation,
      List<Probe> probes,
      Shards shards,
      TrainingKernels kernels,
      Workers workers) {
    Set<String> probed = probes.stream().map(Probe::node).collect(Collectors.toSet());
    this.trainee = trainee;
    this.workers = workers;
    this.lowering = new Lowering(trainee, adderTerms, normalisation, probed, shards, kernels);
    this.learning = only(Learning.class, lowering.steps());
    this.layers = only(LayerStep.class, learning);
    this.anchors = only(Anchor.class, learning.stream().map(Learning::affine).toList());
    Set<String> fixed = normalisation == Normalisation.ANCHORED ? decoders(trainee) : Set.of();
    List<Learning> free = learning.stream().filter(step -> !fixed.contains(step.name())).toList();
    only(LayerStep.class, free).forEach(layer -> parameters.add(layer.weights()));
    free.forEach(step -> parameters.addAll(step.affine().parameters()));
    this.forward = new Schedule(shards);
    lowering.steps().forEach(step -> step.planForward(forward));
    this.backward = new Schedule(shards);
    planBackward(probes, new GradientPool(shards, backward));
  }

  /** Where the batch goes before a forward pass. */
  public List<Buffer> inputs() {
    return trainee.graph().inputs().stream().map(lowering::buffer).toList();
  }

  /** The values of a probed node. */
  public Buffer values(String node) {
    return lowering.buffer(trainee.node(node).orElseThrow());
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

  /** Runs the batch in {@link #inputs}, with adder layers measuring this distance. */
  public void forward(Metric.Distance distance) {
    prepare(distance);
    forward.run(workers);
  }

  /** Brings what follows from the parameters alone up to date. */
  public void prepare(Metric.Distance distance) {
    workers.forEach(layers.size(), (_, index) -> layers.get(index).prepareForward(distance));
    workers.forEach(anchors.size(), (_, index) -> anchors.get(index).follow());
  }

  /** Ends the measuring of the model as it came. Its function on the batches seen stays. */
  public void thaw() {
    norms().forEach(BatchNorm::thaw);
    workers.forEach(anchors.size(), (_, index) -> anchors.get(index).thaw());
  }

  /** Sets every parameter's gradient for the last forward pass. It must have thawed. */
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

  /** Convolutions whose weights are a formula, as where a detector turns bins into a distance. */
  private static Set<String> decoders(Trainee trainee) {
    return LayerSelection.of(trainee.graph(), List.of(), true).stream()
        .filter(choice -> choice.reason().equals(Optional.of(KeepReason.FIXED_DECODER)))
        .map(choice -> choice.layer().name())
        .collect(Collectors.toSet());
  }

  private static <T> List<T> only(Class<T> type, List<?> items) {
    return items.stream().filter(type::isInstance).map(type::cast).toList();
  }
}
