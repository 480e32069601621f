package org.adderc.engine.closeness;

import static org.assertj.core.api.Assertions.assertThat;

import org.adderc.core.ElementType;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Output;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.TestGraph;
import org.junit.jupiter.api.Test;

class ProbesTest {
  private final TestGraph g = new TestGraph(1);
  private final Node logits = g.dense(g.input(-1, 6), 4);

  @Test
  void logitsStandForAClassifiersSoftmaxAndForItsBestClass() {
    Value shares = g.node(new Op.Softmax(1, false), logits);
    Value best = g.node(new Op.ArgExtreme(true, 1, false, false), shares);

    Probes probes = Probes.of(g.build(g.node(new Op.Cast(ElementType.FLOAT16), shares), best));

    assertThat(probes.graph().outputs()).map(Output::value).containsExactly(logits, logits);
    assertThat(probes.owners()).containsExactly(0, 1);
  }

  @Test
  void whatIsPickedAndWhatPicksItAreBothJudged() {
    Node boxes = g.dense(g.relu(logits), 4);
    Value best = g.node(new Op.ArgExtreme(true, 1, false, false), logits);

    Probes probes = Probes.of(g.build(g.node(new Op.Gather(1), boxes, best)));

    assertThat(probes.graph().outputs())
        .map(Output::value)
        .containsExactlyInAnyOrder(boxes, logits);
    assertThat(probes.owners()).containsExactly(0, 0);
  }

  @Test
  void aMapOfScoresStandsForItself() {
    Value map = g.conv(g.input(-1, 3, 8, 8), 2, Window.square(3, 1, 1));
    Value shares = g.node(new Op.Softmax(1, false), map);

    assertThat(Probes.of(g.build(shares)).graph().outputs())
        .map(Output::value)
        .containsExactly(shares);
  }
}
