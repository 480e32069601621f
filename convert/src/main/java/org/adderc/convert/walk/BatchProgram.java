package org.adderc.convert.walk;

import java.util.List;
import org.adderc.core.Tensor;
import org.adderc.engine.Devices;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.backend.Program;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Output;
import org.adderc.ir.type.TensorType;
import org.adderc.passes.Pipeline;
import org.adderc.passes.edit.Layers;

/**
 * A static graph on the CPU, for threads that each run whole batches. It has a back end of its own,
 * so that its packed weights are freed with it.
 */
public final class BatchProgram implements AutoCloseable {
  private final Backend backend = Devices.open(Devices.CPU, 1);
  private final List<Output> outputs;
  private final Program program;

  public BatchProgram(Graph graph) {
    outputs = graph.outputs();
    program = backend.compile(Pipeline.fuse(graph));
    // Many batches follow, and running them on scalar kernels would only take time from the JIT.
    program.warmUp();
  }

  /** The graph of one layer with constant parameters. */
  public static Graph alone(Node layer) {
    Input x = new Input("x", layer.operand(0).type());
    return Graph.of(x, layer.withOperands(Layers.replaceFirst(layer, x)));
  }

  /** Returns new outputs. */
  public Tensor[] run(Tensor... inputs) {
    Tensor[] results = new Tensor[outputs.size()];
    for (int index = 0; index < results.length; index++) {
      TensorType type = outputs.get(index).value().type();
      results[index] = Tensor.zeros(type.element(), type.shape());
    }
    program.run(inputs, results);
    return results;
  }

  /** The outputs of a graph of one input and one output, each made when it is asked for. */
  public List<Tensor> over(List<Tensor> inputs) {
    return Batches.computed(inputs.size(), batch -> run(inputs.get(batch))[0]);
  }

  @Override
  public void close() {
    backend.close();
  }
}
