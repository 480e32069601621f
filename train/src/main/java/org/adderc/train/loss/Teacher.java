package org.adderc.train.loss;

import java.util.ArrayList;
import java.util.List;
import org.adderc.core.Tensor;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.backend.Program;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Output;
import org.adderc.ir.graph.Value;
import org.adderc.ir.type.Elements;
import org.adderc.passes.Pipeline;
import org.adderc.train.network.Classifier;
import org.adderc.train.tape.Shards;

/** Runs the network to be imitated, and keeps its logits and its blocks' outputs for a batch. */
public final class Teacher {
  private final List<String> blocks;
  private final Program program;
  private final Tensor[][] inputs;
  private final Tensor[][] outputs;

  /** By output, the blocks before the logits, and then by shard. */
  private final float[][][] targets;

  /** The back end should have one thread: each shard runs its own images, one at a time. */
  public Teacher(Classifier classifier, List<String> blocks, Shards shards, Backend backend) {
    List<Output> wanted = new ArrayList<>();
    blocks.forEach(block -> wanted.add(new Output(block, classifier.node(block).orElseThrow())));
    wanted.add(new Output("logits", classifier.logits()));
    Graph graph = classifier.graph();
    this.blocks = List.copyOf(blocks);
    this.program =
        backend.compile(Pipeline.fuse(new Graph(graph.inputs(), wanted, graph.metadata())));
    this.inputs = new Tensor[shards.count()][];
    this.outputs = new Tensor[shards.count()][];
    for (int shard = 0; shard < shards.count(); shard++) {
      inputs[shard] = new Tensor[] {tensorFor(classifier.input())};
      outputs[shard] = wanted.stream().map(out -> tensorFor(out.value())).toArray(Tensor[]::new);
    }
    this.targets =
        wanted.stream()
            .map(output -> shards.allocate(Math.toIntExact(output.type().size())))
            .toArray(float[][][]::new);
  }

  /** Runs a shard's images. */
  public void run(int shard, Tensor images) {
    Tensor input = inputs[shard][0];
    for (int image = 0; image < images.dimension(0); image++) {
      Elements.copy(images, image * input.size(), input, 0, input.size());
      program.run(inputs[shard], outputs[shard]);
      for (int output = 0; output < targets.length; output++) {
        float[] values = outputs[shard][output].floats();
        System.arraycopy(values, 0, targets[output][shard], image * values.length, values.length);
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

  float[] logits(int shard) {
    return targets[blocks.size()][shard];
  }

  private static Tensor tensorFor(Value value) {
    return Tensor.zeros(value.type().element(), value.type().shape());
  }
}
