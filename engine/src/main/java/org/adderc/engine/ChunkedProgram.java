package org.adderc.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.adderc.core.Tensor;
import org.adderc.ir.backend.Program;
import org.adderc.ir.type.Elements;
import org.jspecify.annotations.Nullable;

/** Runs any batch size, a chunk at a time, on a plan whose own batch size cannot be changed. */
final class ChunkedProgram implements Program {
  private final Plan chunk;
  private final int chunkSize;
  private final AtomicReference<@Nullable Buffers> spare = new AtomicReference<>();

  private final class Buffers {
    final Tensor[] inputs = chunk.newInputs();
    final Tensor[] outputs = chunk.newOutputs();
  }

  ChunkedProgram(Plan chunk, int chunkSize) {
    this.chunk = chunk;
    this.chunkSize = chunkSize;
  }

  @Override
  public void run(Tensor[] inputs, Tensor[] outputs) {
    Buffers taken = spare.getAndSet(null);
    Buffers buffers = taken != null ? taken : new Buffers();
    int batch = inputs[0].dimension(0);
    for (int first = 0; first < batch; first += chunkSize) {
      int rows = Math.min(chunkSize, batch - first);
      for (int i = 0; i < inputs.length; i++) {
        copyRows(inputs[i], first, buffers.inputs[i], 0, rows);
        // A short last chunk repeats a row, so that no earlier caller's data takes part.
        for (int row = rows; row < chunkSize; row++) {
          copyRows(inputs[i], first, buffers.inputs[i], row, 1);
        }
      }
      chunk.program().run(buffers.inputs, buffers.outputs);
      for (int i = 0; i < outputs.length; i++) {
        copyRows(buffers.outputs[i], 0, outputs[i], first, rows);
      }
    }
    spare.set(buffers);
  }

  @Override
  public List<String> notices() {
    List<String> notices = new ArrayList<>(chunk.program().notices());
    notices.add(
        "the model's batch size of %d is built into its graph, so batches run %d at a time; export it with a dynamic batch to run them whole"
            .formatted(chunkSize, chunkSize));
    return notices;
  }

  @Override
  public void warmUp() {
    chunk.program().warmUp();
  }

  private static void copyRows(Tensor from, int fromRow, Tensor to, int toRow, int rows) {
    int length = from.size() / from.dimension(0);
    Elements.copy(from, fromRow * length, to, toRow * length, rows * length);
  }
}
