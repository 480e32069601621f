package org.adderc.engine;

import java.util.List;
import java.util.stream.Stream;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.io.Names;
import org.adderc.ir.op.Op;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.TensorType;

/** Runs the nodes of an {@link OpenEnd} on the reference loops, which need no shapes beforehand. */
record Ending(Graph end) {
  /**
   * A graph's samples cannot be told apart after boxes are selected, so its batch stays as it is.
   */
  void requireDeclaredBatch(Tensor[] inputs) {
    for (int index = 0; index < inputs.length; index++) {
      Input input = end.inputs().get(index);
      if (!InputShapes.fits(TensorType.of(inputs[index]), input.type())) {
        throw Planner.mismatch(input, TensorType.of(inputs[index]));
      }
    }
  }

  /** The graph's outputs, each with an array of its own. */
  Tensor[] run(Tensor[] inputs, Tensor[] fromBody) {
    Tensor[] given = Stream.concat(Stream.of(inputs), Stream.of(fromBody)).toArray(Tensor[]::new);
    return ReferenceBackend.run(end, given).stream().map(Ending::copy).toArray(Tensor[]::new);
  }

  List<String> notices() {
    return end.nodes().stream()
        .filter(node -> node.op() instanceof Op.Layer || node.op() instanceof Op.ConvTranspose)
        .limit(1)
        .map(
            node ->
                "layers after a NonMaxSuppression, such as %s, run on the CPU in slower plain loops"
                    .formatted(Names.quoted(node.name())))
        .toList();
  }

  private static Tensor copy(Tensor tensor) {
    Tensor copy = Tensor.zeros(tensor.type(), tensor.shape());
    Elements.copy(tensor, 0, copy, 0, tensor.size());
    return copy;
  }
}
