package org.adderc.passes.fuse;

import static org.adderc.passes.testing.Rewrites.kinds;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Unfuse;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Finish;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.TestGraph;
import org.adderc.passes.Pipeline;
import org.adderc.passes.testing.Rewrites;
import org.junit.jupiter.api.Test;

class FuseLayersTest {
  private static final Window WINDOW = Window.square(3, 1, 1);

  private final TestGraph g = new TestGraph(1);
  private final Input x = g.input(2, 3, 4, 4);
  private final Node layer = g.adderConv(x, 3, WINDOW);

  @Test
  void aResidualAndTwoClampsJoinTheLayerUnderItsName() {
    Value relu6 = g.node(new Op.Clamp(-1, 6), g.relu(g.add(x, layer)));

    Node fused = fused(relu6).nodes().getFirst();

    assertThat(fused.name()).isEqualTo(layer.name());
    assertThat(fused.op())
        .isEqualTo(new Op.Fused(new Op.AdderConv(WINDOW, 1), true, new Op.Clamp(0, 6)));
  }

  @Test
  void stepsKeepTheirOrder() {
    assertThat(fused(g.add(g.relu(layer), x)).nodes())
        .extracting(node -> ((Op.Fused) node.op()).steps())
        .containsExactly(List.of(Op.Clamp.RELU, new Finish.Residual()));
  }

  @Test
  void aValueTimesItsSigmoidIsOneStep() {
    Op.Unary sigmoid = new Op.Unary(Op.Unary.Kind.SIGMOID);
    assertThat(fused(g.binary(Op.Binary.Kind.MUL, layer, g.node(sigmoid, layer))).nodes())
        .extracting(node -> ((Op.Fused) node.op()).steps())
        .containsExactly(List.of(new Finish.Gate(sigmoid)));
  }

  @Test
  void aSigmoidThatGatesAnotherValueStaysApart() {
    Node gate = g.node(new Op.Unary(Op.Unary.Kind.SIGMOID), layer);
    assertThat(kinds(fused(g.add(layer, g.binary(Op.Binary.Kind.MUL, x, gate)))))
        .containsExactly("AdderConv", "Unary", "Binary", "Binary");
  }

  @Test
  void aSecondResidualStaysApart() {
    assertThat(kinds(fused(g.add(g.add(layer, x), x)))).containsExactly("Fused", "Binary");
  }

  @Test
  void laterStepsCanBeSpelledAsNodesAgain() {
    Graph plain = Rewrites.checked(Unfuse::toPlain, fused(g.relu(g.add(g.relu(layer), x))));
    assertThat(kinds(plain)).containsExactly("Fused", "Binary", "Clamp");
  }

  @Test
  void aResidualThatIsBroadcastStaysApart() {
    assertThat(kinds(fused(g.add(layer, g.globalAveragePool(x))))).doesNotContain("Fused");
  }

  @Test
  void aLayerThatIsAnOutputKeepsItsOwnResult() {
    assertThat(kinds(fused(g.relu(layer), layer))).containsExactly("AdderConv", "Clamp");
  }

  private Graph fused(Value... outputs) {
    return Rewrites.checked(Pipeline::fuse, g.build(outputs));
  }
}
