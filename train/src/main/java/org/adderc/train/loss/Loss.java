package org.adderc.train.loss;

import java.util.ArrayList;
import java.util.List;
import org.adderc.cpu.train.Streams;
import org.adderc.data.Batch;
import org.adderc.train.network.Classifier;
import org.adderc.train.network.Network;
import org.adderc.train.recipe.Objective;
import org.adderc.train.tape.Probe;
import org.adderc.train.tape.Shards;
import org.jspecify.annotations.Nullable;

/** All the terms of an objective, as a mean over the batch. */
public final class Loss {
  private final Objective objective;
  private final @Nullable Teacher teacher;
  private final LogitLoss logits;
  private final List<BlockLoss> blocks = new ArrayList<>();

  public Loss(
      Classifier student,
      Objective objective,
      @Nullable Teacher teacher,
      Shards shards,
      Streams streams) {
    this.objective = objective;
    this.teacher = teacher;
    this.logits =
        new LogitLoss(student.logits().name(), student.classes(), shards, objective, teacher);
    if (teacher != null) {
      for (String block : teacher.blocks()) {
        blocks.add(new BlockLoss(block, teacher.block(blocks.size()), streams));
      }
    }
  }

  public List<Probe> probes() {
    List<Probe> probes = new ArrayList<>(blocks);
    probes.add(logits);
    return probes;
  }

  /** Finds what a shard of the batch should come to. */
  public void setTargets(int shard, Batch batch) {
    logits.setLabels(shard, batch.labels());
    if (teacher != null) {
      teacher.run(shard, batch.input());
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

  /** Sets the weights of the terms for when this share of the run is done. */
  public void advance(double progress) {
    for (BlockLoss block : blocks) {
      block.setWeight(objective.blockWeightAt(progress) / blocks.size());
    }
  }

  /** The loss of the last backward pass. */
  public double value() {
    return logits.value() + blocks.stream().mapToDouble(BlockLoss::value).sum();
  }

  /** The share of that batch that got its label, or without labels the teacher's class. */
  public double accuracy() {
    return logits.accuracy();
  }
}
