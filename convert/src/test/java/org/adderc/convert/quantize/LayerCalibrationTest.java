package org.adderc.convert.quantize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.adderc.convert.fit.Tasks;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.TestGraph;
import org.adderc.passes.quantize.Grid;
import org.junit.jupiter.api.Test;

class LayerCalibrationTest {
  private static final int[] SHAPE = {16, 8, 12, 12};

  private final TestGraph g = new TestGraph(1);
  private final Node layer = g.adderConv(g.input(SHAPE), 4, Window.square(3, 1, 1));
  private final NodeRunner runner = new NodeRunner(ReferenceBackend::new, Tasks.SERIAL);

  @Test
  void inputsThatFillTheirRangeKeepIt() {
    Grid grid = calibrate(g.uniform(-1, 3, SHAPE), 8).grid();
    assertThat(grid.lowest()).isCloseTo(-1, within(0.02f));
    assertThat(grid.highest()).isCloseTo(3, within(0.02f));
  }

  @Test
  void anOutlierIsClippedAtFourBitsButNotAtEight() {
    Tensor x = g.uniform(0, 1, SHAPE);
    x.floats()[500] = 6;
    assertThat(calibrate(x, 4).grid().highest()).isBetween(0.7f, 3.5f);
    assertThat(calibrate(x, 8).grid().highest()).isCloseTo(6, within(0.01f));
  }

  @Test
  void anInfiniteInputDoesNotSetTheRange() {
    Tensor x = g.uniform(0, 1, SHAPE);
    x.floats()[0] = Float.POSITIVE_INFINITY;
    assertThat(calibrate(x, 8).grid().highest()).isCloseTo(1, within(0.01f));
  }

  @Test
  void anInputThatIsAlwaysZeroLosesNothing() {
    Tensor x = Tensor.zeros(ElementType.FLOAT32, SHAPE);
    Agreement.OPERATOR.check(calibrate(x, 4).outputs(), ReferenceBackend.run(g.build(layer), x));
  }

  private LayerCalibration.Result calibrate(Tensor x, int bits) {
    List<Tensor> targets = ReferenceBackend.run(g.build(layer), x);
    return new LayerCalibration(layer, List.of(x), targets, runner, Tasks.SERIAL).calibrate(bits);
  }
}
