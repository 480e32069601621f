package org.adderc.convert.quantize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.adderc.convert.fit.Tasks;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.TestGraph;
import org.adderc.passes.quantize.Grid;
import org.adderc.passes.quantize.QuantizeLayers;
import org.junit.jupiter.api.Test;

class GridSearchTest {
  private static final int[] SHAPE = {16, 8, 12, 12};

  private final TestGraph g = new TestGraph(1);
  private final Node layer = g.adderConv(g.input(SHAPE), 4, Window.square(3, 1, 1));

  @Test
  void inputsThatFillTheirRangeKeepIt() {
    Grid grid = calibrate(g.uniform(-1, 3, SHAPE), 8);
    assertThat(grid.lowest()).isCloseTo(-1, within(0.02f));
    assertThat(grid.highest()).isCloseTo(3, within(0.02f));
  }

  @Test
  void anOutlierIsClippedAtFourBitsButNotAtEight() {
    Tensor x = g.uniform(0, 1, SHAPE);
    x.floats()[500] = 6;
    assertThat(calibrate(x, 4).highest()).isBetween(0.7f, 3.5f);
    assertThat(calibrate(x, 8).highest()).isCloseTo(6, within(0.01f));
  }

  @Test
  void anInfiniteInputDoesNotSetTheRange() {
    Tensor x = g.uniform(0, 1, SHAPE);
    x.floats()[0] = Float.POSITIVE_INFINITY;
    assertThat(calibrate(x, 8).highest()).isCloseTo(1, within(0.01f));
  }

  @Test
  void anInputThatIsAlwaysZeroLosesNothing() {
    Tensor x = Tensor.zeros(ElementType.FLOAT32, SHAPE);
    Graph graph = g.build(layer);
    Graph quantized = QuantizeLayers.apply(graph, Map.of(layer, calibrate(x, 4)));
    Agreement.OPERATOR.check(ReferenceBackend.run(quantized, x), ReferenceBackend.run(graph, x));
  }

  @Test
  void aConvolutionsGridAlsoClipsAnOutlierAtFourBitsButNotAtEight() {
    Node conv = g.conv(layer.operand(0), 4, Window.square(3, 1, 1));
    Tensor x = g.uniform(0, 1, SHAPE);
    x.floats()[500] = 6;

    assertThat(GridSearch.forConvolution(conv, List.of(x), 4, Tasks.SERIAL).highest())
        .isBetween(0.7f, 3.5f);
    assertThat(GridSearch.forConvolution(conv, List.of(x), 8, Tasks.SERIAL).highest())
        .isCloseTo(6, within(0.01f));
  }

  private Grid calibrate(Tensor x, int bits) {
    List<Tensor> targets = ReferenceBackend.run(g.build(layer), x);
    return GridSearch.forAdder(layer, List.of(x), targets, bits, Tasks.SERIAL);
  }
}
