package org.adderc.convert.quantize;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.adderc.convert.fit.Tasks;
import org.adderc.core.Tensor;
import org.adderc.core.UnsupportedModelException;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.backend.Program;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Metadata;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Output;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.reference.Reference;
import org.adderc.ir.type.TensorType;

/** Computes one node for all calibration batches, which it spreads over the threads. */
public final class NodeRunner {
  private final Supplier<Backend> backends;
  private final Tasks tasks;

  /** Each node gets a back end of its own, so that its packed weights are freed with it. */
  public NodeRunner(Supplier<Backend> singleThreadedBackends, Tasks tasks) {
    this.backends = singleThreadedBackends;
    this.tasks = tasks;
  }

  /** Runs a node, given what each of its operands holds. */
  public Signal run(Node node, Function<Value, Signal> signals) {
    List<Value> operands = new ArrayList<>();
    List<Input> inputs = new ArrayList<>();
    List<List<Tensor>> feeds = new ArrayList<>();
    for (Value operand : node.operands()) {
      switch (signals.apply(operand)) {
        case Signal.Fixed(Constant constant) -> operands.add(constant);
        case Signal.Varying(List<Tensor> batches) -> {
          Input input = new Input("operand" + operands.size(), TensorType.of(batches.getFirst()));
          operands.add(input);
          inputs.add(input);
          feeds.add(batches);
        }
      }
    }
    Node bound = node.withOperands(operands);
    if (inputs.isEmpty() || node.op() instanceof Op.Shape) {
      List<Tensor> any = node.operands().stream().map(signals).map(Signal::first).toList();
      return new Signal.Fixed(new Constant(node.name(), Reference.evaluate(bound, any)));
    }
    if (!bound.type().isStatic()) {
      throw new UnsupportedModelException(
          "the shape of node '%s' depends on the values of an input".formatted(node.name()));
    }
    int[] shape = bound.type().shape();
    if (node.op() instanceof Op.View) {
      return new Signal.Varying(feeds.getFirst().stream().map(x -> x.reshape(shape)).toList());
    }
    Graph graph = new Graph(inputs, List.of(new Output("result", bound)), Metadata.EMPTY);
    return new Signal.Varying(runBatches(graph, bound.type(), feeds));
  }

  /** Runs a static graph of one input and one output. */
  public List<Tensor> run(Graph graph, List<Tensor> batches) {
    return runBatches(graph, graph.outputs().getFirst().type(), List.of(batches));
  }

  private List<Tensor> runBatches(Graph graph, TensorType type, List<List<Tensor>> feeds) {
    Tensor[] results = new Tensor[feeds.getFirst().size()];
    try (Backend backend = backends.get()) {
      Program program = backend.compile(graph);
      tasks.forEach(
          results.length,
          (_, batch) -> {
            Tensor[] inputs = feeds.stream().map(feed -> feed.get(batch)).toArray(Tensor[]::new);
            results[batch] = Tensor.zeros(type.element(), type.shape());
            program.run(inputs, new Tensor[] {results[batch]});
          });
    }
    return List.of(results);
  }
}
