package org.adderc.convert.quantize;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.adderc.convert.fit.Tasks;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.TestGraph;
import org.junit.jupiter.api.Test;

class CorrectionTest {
  private final TestGraph g = new TestGraph(1);

  @Test
  void eachFiltersGainAndShiftAreRecovered() {
    Tensor output = g.random(50, 2, 100);
    Tensor target = Tensor.zeros(ElementType.FLOAT32, output.shape());
    for (int i = 0; i < output.size(); i++) {
      float y = output.floats()[i];
      target.floats()[i] = i / 100 % 2 == 0 ? 1.5f * y + 2 : 0.75f * y - 1;
    }

    Correction correction = Correction.fit(List.of(output), List.of(target), Tasks.SERIAL);
    correction.applyTo(output);

    Agreement.CNN.check(output, target);
    assertThat(correction.relativeError()).isLessThan(0.01);
  }

  @Test
  void correctingALayerIsCorrectingItsOutput() {
    Node layer = g.adderConv(g.input(4, 2, 5, 5), 3, Window.square(3, 1, 1));
    Tensor x = g.random(4, 2, 5, 5);
    Tensor output = ReferenceBackend.run(g.build(layer), x).getFirst();
    Correction correction =
        Correction.fit(List.of(output), List.of(g.random(4, 3, 5, 5)), Tasks.SERIAL);

    correction.applyTo(output);

    Graph corrected = g.build(correction.applyTo(layer));
    Agreement.OPERATOR.check(ReferenceBackend.run(corrected, x).getFirst(), output);
  }

  @Test
  void oneOutputMovesTheBiasOnlyALittleAndOneThatIsNotFiniteNotAtAll() {
    Tensor output = Tensor.of(new float[] {1, 1}, 1, 2);
    Tensor target = Tensor.of(new float[] {10, Float.NaN}, 1, 2);

    Correction.fit(List.of(output), List.of(target), Tasks.SERIAL).applyTo(output);

    assertThat(output.floats()).containsExactly(2, 1);
  }
}
