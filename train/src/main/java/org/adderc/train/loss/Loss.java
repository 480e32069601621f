package org.adderc.train.loss;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.adderc.cpu.train.Streams;
import org.adderc.data.Batch;
import org.adderc.ir.graph.Value;
import org.adderc.train.network.Classifier;
import org.adderc.train.network.Network;
import org.adderc.train.network.Trainee;
import org.adderc.train.recipe.Objective;
import org.adderc.train.tape.Probe;
import org.adderc.train.tape.Shards;
import org.jspecify.annotations.Nullable;

/** All the terms of an objective, as a mean over the batch. */
public final class Loss {
  private final Objective objective;
  private final @Nullable Teacher teacher;
  private final @Nullable LogitLoss logits;
  private final List<OutputLoss> outputs = new ArrayList<>();
  private final List<BlockLoss> blocks = new ArrayList<>();

  public Loss(
      Trainee student,
      Objective objective,
      @Nullable Teacher teacher,
      Shards shards,
      Streams streams) {
    this.objective = objective;
    this.teacher = teacher;
    if (student instanceof Classifier classifier) {
      String node = classifier.logits().name();
      this.logits = new LogitLoss(node, classifier.classes(), shards, objective, teacher);
    } else {
      this.logits = null;
      double weight = 1.0 / student.results().size() / shards.batch();
      for (Value result : student.results()) {
        float[][] targets = Objects.requireNonNull(teacher).result(outputs.size());
        outputs.add(new OutputLoss(result, targets, weight));
      }
    }
    if (teacher != null) {
      for (String block : teacher.blocks()) {
        blocks.add(new BlockLoss(block, teacher.block(blocks.size()), streams));
      }
    }
  }

  public List<Probe> probes() {
    List<Probe> probes = new ArrayList<>(blocks);
    probes.addAll(outputs);
    if (logits != null) {
      probes.add(logits);
    }
    return probes;
  }

  /** Finds what a shard of the batch should come to. */
  public void setTargets(int shard, Batch batch) {
    if (logits != null) {
      logits.setLabels(shard, batch.labels());
    }
    if (teacher != null) {
      teacher.run(shard, batch);
    }
  }

  /**
   * Measures the blocks on the batch that the network has just run, and leaves out those that do
   * not resemble the teacher's.
   *
   * @return the names of the blocks left out
   */
  public List<String> calibrate(Network network) {
    List<BlockLoss> unlike = new ArrayList<>();
    for (BlockLoss block : blocks) {
      if (!block.calibrate(network.values(block.node()))) {
        unlike.add(block);
      }
    }
    blocks.removeAll(unlike);
    return unlike.stream().map(BlockLoss::node).toList();
  }

  /** Whether the outputs' scales are found by {@link #observeTargets} and {@link #settle}. */
  public boolean needsScales() {
    return !outputs.isEmpty();
  }

  public void observeTargets() {
    outputs.forEach(OutputLoss::observe);
  }

  public void settle() {
    outputs.forEach(OutputLoss::settle);
  }

  /** Sets the weights of the terms for when this share of the run is done. */
  public void advance(double progress) {
    for (BlockLoss block : blocks) {
      block.setWeight(objective.blockWeightAt(progress) / blocks.size());
    }
  }

  /** The loss of the last backward pass. */
  public double value() {
    double ofResults =
        logits != null ? logits.value() : outputs.stream().mapToDouble(OutputLoss::value).sum();
    return ofResults + blocks.stream().mapToDouble(BlockLoss::value).sum();
  }

  /**
   * The share of that batch that got its label, or without labels the teacher's class. NaN without
   * classes.
   */
  public double accuracy() {
    return logits != null ? logits.accuracy() : Double.NaN;
  }
}
