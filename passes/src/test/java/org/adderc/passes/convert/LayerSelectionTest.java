package org.adderc.passes.convert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.TestGraph;
import org.junit.jupiter.api.Test;

class LayerSelectionTest {
  private static final Window WINDOW = Window.square(3, 1, 1);
  private static final Window POINT = Window.square(1, 1, 0);
  private static final String DECODER = KeepReason.FIXED_DECODER.description();
  private static final String GATE = KeepReason.GATE.description();

  private final TestGraph g = new TestGraph(1);
  private final Node first = g.conv(g.input(1, 3, -1, -1), 4, WINDOW);
  private final Node inner = g.conv(g.relu(first), 4, WINDOW, 2);

  @Test
  void firstLastAndDepthwiseLayersAreKept() {
    Graph graph = endedAfter(g.conv(inner, 4, WINDOW, 4));
    assertThat(outcomes(graph, List.of(), false))
        .containsExactly("first layer", "converted", "depthwise", "last layer");
    assertThat(outcomes(graph, List.of(), true)).hasSize(4).containsOnly("converted");
  }

  @Test
  void aNamedLayerIsKeptEvenAmongAllLayers() {
    assertThat(outcomes(endedAfter(inner), List.of(inner.name()), true))
        .containsExactly("converted", "named in ConvertOptions.keep", "converted");
  }

  @Test
  void eachHeadHasALastLayer() {
    Graph graph = g.build(g.conv(inner, 2, WINDOW), g.conv(inner, 5, WINDOW));
    assertThat(outcomes(graph, List.of(), false))
        .containsExactly("first layer", "converted", "last layer", "last layer");
  }

  @Test
  void anAdderLayerCountsAsALayerButNeedsNoChoice() {
    assertThat(outcomes(g.build(g.adderConv(inner, 2, WINDOW)), List.of(), false))
        .containsExactly("first layer", "converted");
  }

  @Test
  void whatNoAdderLayerCanStateIsKeptEvenAmongAllLayers() {
    Window same = new Window(Window.square(3, 2, 0).axes(), Window.Padding.SAME_UPPER, false);
    Node strided = g.conv(first, 4, same);
    Node computed = g.node(new Op.Conv(WINDOW, 1), strided, g.input(4, 4, 3, 3), g.weights(4));
    Op up = new Op.ConvTranspose(WINDOW, 1, List.of(0, 0));
    Graph graph = g.build(g.node(up, computed, g.weights(4, 2, 3, 3), g.weights(2)));

    assertThat(outcomes(graph, List.of(), true))
        .containsExactly(
            "converted",
            "padding depends on the input size",
            "weights are not constant",
            "transposed convolution");
  }

  @Test
  void aDetectorsPredictionsAreItsLastLayerBehindADecoderThatIsNeverConverted() {
    Node bins = g.node(new Op.Softmax(1, false), g.conv(inner, 4, WINDOW));
    Node distances = pointwise(bins, 1, 0, 1, 2, 3);
    Node centres = g.node(new Op.Concat(1), distances, distances, distances, distances);
    Graph graph =
        g.build(pointwise(centres, 4, 1, 0, -.5f, 0, 0, 1, 0, -.5f, 1, 0, .5f, 0, 0, 1, 0, .5f));

    assertThat(outcomes(graph, List.of(), false))
        .containsExactly("first layer", "converted", "last layer", DECODER, DECODER);
    assertThat(outcomes(graph, List.of(), true))
        .containsExactly("converted", "converted", "converted", DECODER, DECODER);
    assertThat(KeepReason.values())
        .filteredOn(reason -> !reason.allowsRefit())
        .containsExactly(KeepReason.NAMED, KeepReason.FIXED_DECODER);
  }

  @Test
  void unevenBinsAreADecoderOnlyBehindASoftmaxAndLearntWeightsNever() {
    Node bins = g.node(new Op.Softmax(1, false), inner);

    assertThat(outcomes(g.build(pointwise(bins, 1, 0, 1, 3, 9)), List.of(), false))
        .endsWith(DECODER);
    assertThat(outcomes(g.build(pointwise(inner, 1, 0, 1, 3, 9)), List.of(), false))
        .doesNotContain(DECODER);
    assertThat(outcomes(g.build(pointwise(bins, 1, 2, 1, 3, 9)), List.of(), false))
        .doesNotContain(DECODER);
  }

  @Test
  void squeezeExciteGatesAreKeptButAClassifiersDenseLayersAreNot() {
    Node squeezed = g.relu(g.dense(g.flatten(g.globalAveragePool(inner)), 2));
    Node gated = gate(inner, g.reshape(g.dense(squeezed, 4), 1, 4, 1, 1));
    Graph graph = g.build(g.dense(g.dense(g.flatten(g.globalAveragePool(gated)), 8), 3));

    assertThat(outcomes(graph, List.of(), false))
        .containsExactly("first layer", "converted", GATE, GATE, "converted", "last layer");
    assertThat(outcomes(graph, List.of(), true)).containsOnly("converted");
    assertThat(LayerSelection.ofFirstRelease(graph, List.of(), false))
        .extracting(LayerSelection.Choice::converts)
        .containsExactly(false, true, true, true, true, false);
  }

  @Test
  void aGateMayBeExpandedBeforeItMultiplies() {
    Node weights = g.conv(g.globalAveragePool(inner), 4, POINT);
    Node expanded = g.node(new Op.Expand(), weights, g.node(new Op.Shape(), inner));

    assertThat(outcomes(endedAfter(gate(inner, expanded)), List.of(), false))
        .containsExactly("first layer", "converted", GATE, "last layer");
  }

  @Test
  void aGateWithMuchWorkIsConvertedAndSoIsANetworkThatIsAllGate() {
    Node mask = g.conv(inner, 1, WINDOW);
    Node small = g.conv(g.conv(g.globalAveragePool(inner), 4, POINT), 1, POINT);

    assertThat(outcomes(endedAfter(gate(inner, mask)), List.of(), false)).doesNotContain(GATE);
    assertThat(outcomes(g.build(gate(first.operand(0), small)), List.of(), false))
        .doesNotContain(GATE);
  }

  @Test
  void aMistypedNameGetsTheNearestOnes() {
    String typed = inner.name().replace("conv", "cnv");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LayerSelection.of(endedAfter(inner), List.of(typed), false))
        .withMessageStartingWith(
            "no layer is named '%s'; the nearest are %s, ", typed, inner.name());
  }

  @Test
  void theAdderLayerTakesTheConvolutionsNameInputAndWindow() {
    Node adder = AdderRewrite.rewrite(inner, g.random(4, 2, 3, 3), new float[4], new float[4]);
    assertThat(adder.name()).isEqualTo(inner.name());
    assertThat(adder.operand(0)).isSameAs(inner.operand(0));
    assertThat(adder.op()).isEqualTo(new Op.AdderConv(WINDOW, 2));
  }

  private Node pointwise(Value x, int filters, float... weights) {
    Tensor tensor = Tensor.of(weights, filters, weights.length / filters, 1, 1);
    return g.node(
        new Op.Conv(POINT, 1),
        x,
        new Constant("w", tensor),
        Constant.floats("b", new float[filters]));
  }

  private Node gate(Value x, Value logits) {
    return g.binary(Op.Binary.Kind.MUL, x, g.node(new Op.Unary(Op.Unary.Kind.SIGMOID), logits));
  }

  private Graph endedAfter(Value x) {
    return g.build(g.dense(g.flatten(g.globalAveragePool(x)), 10));
  }

  private static List<String> outcomes(Graph graph, List<String> keep, boolean allLayers) {
    return LayerSelection.of(graph, keep, allLayers).stream()
        .map(choice -> choice.reason().map(KeepReason::description).orElse("converted"))
        .toList();
  }
}
