package org.adderc.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.adderc.core.InvalidDataException;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.testing.TestGraph;
import org.adderc.ir.type.TensorType;
import org.junit.jupiter.api.Test;

class InputShapesTest {
  @Test
  void aDynamicBatchIsOne() {
    assertThat(InputShapes.of(taking(-1, 3, 8, 8), List.of()))
        .containsExactly(TensorType.float32(1, 3, 8, 8));
  }

  @Test
  void otherDynamicDimensionsNeedAShape() {
    Graph graph = taking(-1, 3, -1, -1);

    assertThat(InputShapes.of(graph, List.of(2, 3, 5, 7)))
        .containsExactly(TensorType.float32(2, 3, 5, 7));
    assertThatThrownBy(() -> InputShapes.of(graph, List.of()))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContaining("LoadOptions.shape(1, 3, 224, 224)");
  }

  @Test
  void aShapeMayDifferFromTheModelsInItsBatchAlone() {
    Graph graph = taking(1, 3, 8, 8);

    assertThat(InputShapes.of(graph, List.of(4, 3, 8, 8)))
        .containsExactly(TensorType.float32(1, 3, 8, 8));
    for (List<Integer> wrong : List.of(List.of(1, 3, 8, 9), List.of(3, 8, 8))) {
      assertThatThrownBy(() -> InputShapes.of(graph, wrong))
          .isInstanceOf(InvalidDataException.class)
          .hasMessageContaining("does not fit");
    }
  }

  private static Graph taking(int... shape) {
    TestGraph g = new TestGraph(1);
    return g.build(g.relu(g.input(shape)));
  }
}
