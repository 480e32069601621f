package org.adderc.train.loss;

import java.util.ArrayList;
import java.util.List;
import org.adderc.core.Tensor;
import org.adderc.data.Batch;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.backend.Program;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Output;
import org.adderc.ir.graph.Value;
import org.adderc.ir.type.Elements;
import org.adderc.passes.Pipeline;
import org.adderc.train.network.Trainee;
import org.adderc.train.tape.Shards;
import org.adderc.train.tape.Vectors;

/** Runs the network to be imitated, and keeps its results and its blocks' outputs for a batch. */
public final class Teacher {
  private final List<String> blocks;
  private final Program program;
  private final Tensor[][] inputs;
  private final Tensor[][] outputs;

  /** By output, the blocks before the results, and then by shard. */
  private final float[][][] targets;

  /** The back end should have one thread: each shard runs its own images, one at a time. */
  public Teacher(Trainee trainee, List<String> blocks, Shards shards, Backend backend) {
    List<Output> wanted = new ArrayList<>();
    blocks.forEach(block -> wanted.add(new Output(block, trainee.node(block).orElseThrow())));
    wanted.addAll(trainee.graph().outputs());
    Graph graph = trainee.graph();
    this.blocks = List.copyOf(blocks);
    this.program =
        backend.compile(Pipeline.fuse(new Graph(graph.inputs(), wanted, graph.metadata())));
    this.inputs = new Tensor[shards.count()][];
    this.outputs = new Tensor[shards.count()][];
    for (int shard = 0; shard < shards.count(); shard++) {
      inputs[shard] = graph.inputs().stream().map(Teacher::tensorFor).toArray(Tensor[]::new);
      outputs[shard] = wanted.stream().map(out -> tensorFor(out.value())).toArray(Tensor[]::new);
    }
    this.targets =
        wanted.stream()
            .map(output -> shards.allocate(Math.toIntExact(output.type().size())))
            .toArray(float[][][]::new);
  }

  /** Runs a shard's samples. */
  void run(int shard, Batch batch) {
    for (int sample = 0; sample < batch.size(); sample++) {
      for (int index = 0; index < inputs[shard].length; index++) {
        Tensor input = inputs[shard][index];
        Elements.copy(batch.inputs().get(index), sample * input.size(), input, 0, input.size());
      }
      program.run(inputs[shard], outputs[shard]);
      for (int index = 0; index < targets.length; index++) {
        Tensor output = outputs[shard][index];
        Vectors.read(output, targets[index][shard], sample * output.size());
      }
    }
  }

  List<String> blocks() {
    return blocks;
  }

  /** One array for each shard. */
  float[][] block(int index) {
    return targets[index];
  }

  /** One array for each shard. */
  float[][] result(int index) {
    return targets[blocks.size() + index];
  }

  float[] logits(int shard) {
    return result(0)[shard];
  }

  private static Tensor tensorFor(Value value) {
    return Tensor.zeros(value.type().element(), value.type().shape());
  }
}
