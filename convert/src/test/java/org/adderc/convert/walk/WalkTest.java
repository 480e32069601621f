package org.adderc.convert.walk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.adderc.convert.fit.Tasks;
import org.adderc.core.AddercException;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.TestGraph;
import org.adderc.ir.type.TensorType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WalkTest {
  private static final Window SAME = Window.square(3, 1, 1);

  private final TestGraph g = new TestGraph(1);
  private final Value stem = g.relu(g.conv(g.input(1, 2, 160, 160), 4, SAME));
  private final Node branch = g.conv(stem, 4, SAME);
  private final Value sum = g.relu(g.add(branch, stem));
  private final Graph graph = g.build(sum);
  private final List<Tensor> batches = List.of(g.random(1, 2, 160, 160), g.random(1, 2, 160, 160));

  @ParameterizedTest
  @ValueSource(longs = {0, 1 << 30})
  void itGivesWhatTheWholeGraphDoesFromFilesAsFromTheHeap(long heapBytes) {
    try (Spill spill = new Spill(heapBytes);
        Walk walk = new Walk(graph, new Edits(), List.of(batches), spill, Tasks.SERIAL)) {
      assertThat(walk.at(branch)).hasSize(2);

      Agreement.OPERATOR.check(
          walk.at(sum).get(1), ReferenceBackend.run(graph, batches.get(1)).getFirst());
    }
  }

  @Test
  void anEditCountsFromItsLayerOn() {
    Edits edits = new Edits();
    Constant zeros = new Constant("zeros", Tensor.zeros(ElementType.FLOAT32, 4, 4, 3, 3));
    Constant noBias = Constant.floats("none", new float[4]);
    try (Spill spill = new Spill(0);
        Walk walk = new Walk(graph, edits, List.of(batches), spill, Tasks.SERIAL)) {
      Tensor shortcut = walk.at(stem).getFirst();
      edits.put(
          branch, conv -> conv.with(conv.op(), conv.operand(0), zeros, noBias), Optional.empty());

      assertThat(List.of(stem, sum)).map(walk::differsAt).containsExactly(false, true);
      assertThat(walk.at(sum).getFirst().floats()).isEqualTo(shortcut.floats());
    }
  }

  @Test
  void aFolderThatCannotBeWrittenIsNamedWithTheRemedy(@TempDir Path folder) {
    Path missing = folder.resolve("missing");

    assertThatThrownBy(() -> new BatchFile(TensorType.float32(4), 1, missing))
        .isInstanceOf(AddercException.class)
        .hasMessageContainingAll(missing.toString(), "java.io.tmpdir");
  }
}
