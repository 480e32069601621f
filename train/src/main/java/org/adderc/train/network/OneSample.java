package org.adderc.train.network;

import java.util.ArrayList;
import java.util.List;
import org.adderc.core.UnsupportedModelException;
import org.adderc.ir.analysis.Batching;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.type.TensorType;
import org.adderc.passes.Pipeline;

/** Fixes a model to a batch of one, since training runs each sample through it separately. */
final class OneSample {
  private OneSample() {}

  /** The shapes are those of the inputs for a batch of one. */
  static Graph of(Graph model, List<int[]> shapes) {
    List<TensorType> types = new ArrayList<>();
    for (Input input : model.inputs()) {
      types.add(withDeclaredBatch(input.type(), shapes.get(types.size())));
    }
    Graph fixed = Pipeline.specialize(model, types);
    int batch =
        types.stream()
            .filter(type -> type.rank() > 0)
            .mapToInt(type -> type.dimension(0))
            .max()
            .orElse(1);
    if (batch == 1) {
      return fixed;
    }
    return Batching.rebatch(fixed, 1)
        .orElseThrow(
            () ->
                new UnsupportedModelException(
                    "the model mixes the %d samples of its batch, so it cannot be trained; export it with a batch of 1"
                        .formatted(batch)));
  }

  private static TensorType withDeclaredBatch(TensorType declared, int[] shape) {
    TensorType type = TensorType.of(declared.element(), shape);
    return declared.rank() > 0 && declared.isFixed(0)
        ? type.withDim(0, declared.dims().getFirst())
        : type;
  }
}
