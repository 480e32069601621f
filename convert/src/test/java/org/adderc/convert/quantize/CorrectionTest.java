package org.adderc.convert.quantize;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.adderc.convert.fit.Tasks;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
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
    Node layer = g.adderConv(g.input(500, 2, 10, 10), 2, Window.square(3, 1, 1));
    Tensor x = g.random(500, 2, 10, 10);
    Tensor output = ReferenceBackend.run(g.build(layer), x).getFirst();
    Tensor target = Tensor.zeros(ElementType.FLOAT32, output.shape());
    for (int i = 0; i < output.size(); i++) {
      float y = output.floats()[i];
      target.floats()[i] = i / 100 % 2 == 0 ? 1.5f * y + 2 : 0.75f * y - 1;
    }

    Correction correction = Correction.fit(List.of(output), List.of(target), Tasks.SERIAL);

    Agreement.CNN.check(
        ReferenceBackend.run(g.build(correction.applyTo(layer)), x).getFirst(), target);
    assertThat(correction.relativeError()).isLessThan(0.01);
  }

  @Test
  void oneOutputMovesTheBiasOnlyALittleAndOneThatIsNotFiniteNotAtAll() {
    Tensor output = Tensor.of(new float[] {1, 1}, 1, 2);
    Tensor target = Tensor.of(new float[] {10, Float.NaN}, 1, 2);

    Node layer = g.adderConv(g.input(1, 2, 1, 1), 2, Window.square(1, 1, 0));
    float[] bias = layer.constant(3).floats();

    Node corrected = Correction.fit(List.of(output), List.of(target), Tasks.SERIAL).applyTo(layer);

    assertThat(corrected.constant(3).floats()).containsExactly(bias[0] + 1, bias[1]);
  }
}
