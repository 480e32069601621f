package org.adderc.train.layer;

import java.util.List;
import org.adderc.cpu.train.Streams;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.train.tape.Buffer;
import org.adderc.train.tape.Schedule;
import org.adderc.train.tape.Shards;
import org.adderc.train.tape.Vectors;

/** A BatchNorm that follows no layer, as in DenseNet and pre-activation ResNets. */
public final class NormStep implements Learning {
  private final String name;
  private final Buffer input;
  private final Tail tail;
  private final Affine norm;
  private final Epilogue epilogue;

  public NormStep(
      Node node,
      Normalisation normalisation,
      Buffer input,
      Tail tail,
      Shards shards,
      Streams streams) {
    float epsilon = ((Op.BatchNorm) node.op()).epsilon();
    float[] scale = node.constant(1).floats().clone();
    float[] shift = node.constant(2).floats().clone();
    for (int channel = 0; channel < scale.length; channel++) {
      scale[channel] /= (float) Math.sqrt(node.constant(4).floats()[channel] + epsilon);
      shift[channel] -= scale[channel] * node.constant(3).floats()[channel];
    }
    Channels channels = new Channels(node.type(), shards, streams);
    this.name = node.name();
    this.input = input;
    this.tail = tail;
    this.norm =
        switch (normalisation) {
          case BY_BATCH -> new BatchNorm(name, channels, scale, shift);
          case ANCHORED -> new Anchor(name, channels, scale, shift, null);
        };
    this.epilogue = new Epilogue(channels, input, norm, tail);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Affine affine() {
    return norm;
  }

  @Override
  public void observe() {
    if (norm instanceof Anchor anchor) {
      anchor.observe(input);
    }
  }

  @Override
  public List<Buffer> inputs() {
    return tail.inputsWith(input);
  }

  @Override
  public Buffer output() {
    return tail.output();
  }

  @Override
  public void planForward(Schedule schedule) {
    epilogue.planForward(schedule);
  }

  @Override
  public void planBackward(Schedule schedule) {
    epilogue.planBackward(schedule);
    if (input.needsGradient()) {
      schedule.eachShard(shard -> Vectors.add(output().gradient(shard), input.gradient(shard)));
    }
  }
}
