package org.adderc.passes.simplify;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.adderc.core.Tensor;
import org.adderc.ir.analysis.OperationCount;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.TestGraph;
import org.adderc.passes.quantize.Grid;
import org.adderc.passes.quantize.QuantizeLayers;
import org.junit.jupiter.api.Test;

class JoinTermsTest {
  private final TestGraph g = new TestGraph(1);
  private final Input x = g.input(1, 2);
  private final Node first = term(x, 1, 4, 2, 10);
  private final Node second = term(x, 0, 7, -1, 0);

  @Test
  void termsCountAtTheirRatios() {
    Graph joined = JoinTerms.apply(g.build(g.add(g.add(first, second), term(x, 2, 2, 0.5f, 0))));
    assertThat(terms(joined)).containsExactly(3);
    // At x = (3, 5) the distances are 3, 5 and 4.
    assertThat(run(joined)).isEqualTo(10 - 2 * (3 - 5 / 2f + 4 / 4f));
    assertThat(OperationCount.of(joined)).isEqualTo(new OperationCount(1, 3 * 2 * 2));
  }

  @Test
  void weightsBeyondAGridLoseNothingInAnyTerm() {
    Graph joined = JoinTerms.apply(g.build(g.add(first, term(x, -8, 31, -1, 0))));
    Map<Node, Grid> grids = Map.of(joined.nodes().getFirst(), new Grid(1, 0, 4));
    assertThat(run(QuantizeLayers.apply(joined, grids))).isEqualTo(10 - 2 * (3 - (11 + 26) / 2f));
  }

  @Test
  void nearMissesStaySeparateLayers() {
    Node otherScale = term(x, 0, 7, Math.nextUp(-1f), 0);
    Node withBias = term(x, 0, 7, -1, 1);
    Node otherInput = term(g.relu(x), 0, 7, -1, 0);
    for (Node miss : List.of(otherScale, withBias, otherInput)) {
      assertThat(terms(JoinTerms.apply(g.build(g.add(first, miss))))).containsExactly(1, 1);
    }
  }

  @Test
  void termsOnDifferentGridsStaySeparate() {
    Map<Node, Grid> grids = Map.of(first, new Grid(1, 0, 8), second, new Grid(2, 0, 8));
    Graph quantized = QuantizeLayers.apply(g.build(g.add(first, second)), grids);
    assertThat(terms(JoinTerms.apply(quantized))).containsExactly(1, 1);
  }

  @Test
  void aTermThatIsReadElsewhereStaysSeparate() {
    assertThat(terms(JoinTerms.apply(g.build(g.add(first, second), second)))).containsExactly(1, 1);
  }

  @Test
  void aSeventhTermStaysSeparate() {
    Node sum = first;
    for (int term = 1; term < 7; term++) {
      sum = g.add(sum, term(x, term, 0, 2 * Op.AdderConv.ratio(term), 0));
    }
    assertThat(terms(JoinTerms.apply(g.build(sum)))).containsExactly(6, 1);
  }

  private Node term(Value input, float w0, float w1, float scale, float bias) {
    return g.node(
        new Op.AdderConv(Window.NONE, 1),
        input,
        new Constant("weights", Tensor.of(new float[] {w0, w1}, 1, 2)),
        Constant.floats("scale", scale),
        Constant.floats("bias", bias));
  }

  private static float run(Graph graph) {
    return ReferenceBackend.run(graph, Tensor.of(new float[] {3, 5}, 1, 2)).getFirst().floats()[0];
  }

  private static List<Integer> terms(Graph graph) {
    return graph.nodes().stream()
        .filter(node -> node.op() instanceof Op.Layer)
        .map(node -> ((Op.Layer) node.op()).terms())
        .toList();
  }
}
