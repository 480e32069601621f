package org.adderc.passes.quantize;

import static org.adderc.passes.testing.Rewrites.kinds;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Finish;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.TestGraph;
import org.adderc.ir.type.TensorType;
import org.adderc.passes.Pipeline;
import org.adderc.passes.edit.Layers;
import org.adderc.passes.testing.Rewrites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuantizeLayersTest {
  private static final Window WINDOW = Window.square(3, 1, 1);

  private final TestGraph g = new TestGraph(1);

  @Test
  void aWeightBeyondTheGridIsClampedIntoTheBias() {
    Input x = g.input(1, 3);
    Constant weights = new Constant("w", Tensor.of(new float[] {-4, 6.3f, 20}, 1, 3));
    Op adder = new Op.AdderConv(Window.NONE, 1);
    Node layer = g.node(adder, x, weights, Constant.floats("s", 2), Constant.floats("b", 100));

    Node quantized = quantized(layer, new Grid(1, 0, 4));

    Tensor codes = QuantizedLayer.of(quantized).orElseThrow().weightCodes().tensor();
    assertThat(codes.bytes()).containsExactly(0, 6, 15);
    assertThat(quantized.constant(3).floats()).containsExactly(100 - 2 * (4 + 5));
    // The input becomes 1, 15, 3.
    Tensor input = Tensor.of(new float[] {1.2f, 40, 2.6f}, 1, 3);
    assertThat(ReferenceBackend.run(g.build(quantized), input).getFirst().floats())
        .containsExactly(100 - 2 * (5 + 9 + 17));
  }

  @Property(tries = 50)
  void nothingIsLostWhereInputsAreOnTheGridAndWeightsOnItOrBeyondIt(
      @ForAll long seed, @ForAll @IntRange(min = 4, max = 8) int bits) {
    TestGraph random = new TestGraph(seed);
    Grid grid = Grid.covering(-new Random(seed).nextFloat(0.3f), 0.2f, bits);
    Node layer = random.adderConv(random.input(2, 4, 5, 5), 6, Window.square(3, 2, 1), 2);
    float[] weights = layer.constant(1).floats();
    for (int i = 0; i < weights.length; i++) {
      boolean inside = weights[i] > grid.lowest() && weights[i] < grid.highest();
      weights[i] = inside ? grid.round(weights[i]) : weights[i];
    }
    Graph graph = random.build(layer);
    Tensor x = random.random(2, 4, 5, 5);
    Tensor rounded = Tensor.zeros(ElementType.FLOAT32, x.shape());
    for (int i = 0; i < x.size(); i++) {
      rounded.floats()[i] = grid.round(x.floats()[i]);
    }

    Graph quantized = QuantizeLayers.apply(graph, Map.of(layer, grid));

    List<Tensor> expected = ReferenceBackend.run(graph, rounded);
    Agreement.OPERATOR.check(ReferenceBackend.run(quantized, x), expected);
    Agreement.OPERATOR.check(ReferenceBackend.run(Pipeline.fuse(quantized), x), expected);
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 5, 6, 7, 8})
  void theGridIsReadBackFromTheGraph(int bits) {
    Grid grid = Grid.covering(-1, 3, bits);
    Graph quantized = quantized(g.build(g.adderConv(g.input(1, 2, 4, 4), 3, WINDOW)), grid);
    assertThat(QuantizedLayer.allOf(Pipeline.simplify(quantized)))
        .extracting(QuantizedLayer::grid)
        .containsExactly(grid);
  }

  @Test
  void layersThatReadOneValueShareItsQuantizer() {
    Input x = g.input(1, 2, 4, 4);
    Graph graph = g.build(g.adderConv(x, 3, WINDOW), g.adderConv(x, 5, WINDOW));
    assertThat(kinds(Pipeline.fuse(quantized(graph, Grid.covering(-1, 1, 8)))))
        .containsExactly("Quantize", "IntegerAdderConv", "IntegerAdderConv");
  }

  @Test
  void theClampThatSetsTheWidthJoinsItsProducerUnlessAShortcutReadsTheValueToo() {
    Value stem = g.relu(g.conv(g.input(1, 2, 4, 4), 4, WINDOW));
    Value inner = g.relu(g.adderConv(stem, 4, WINDOW));
    Graph graph = g.build(g.relu(g.add(g.adderConv(inner, 4, WINDOW), stem)));

    Graph fused = Pipeline.fuse(quantized(graph, new Grid(0.5f, 0, 4)));

    Op.Layer integer = new Op.IntegerAdderConv(WINDOW, 1, 0, 1);
    assertThat(fused.nodes())
        .extracting(Node::op)
        .containsExactly(
            new Op.Fused(new Op.Conv(WINDOW, 1), false, Op.Clamp.RELU),
            new Op.Clamp(0, 7.5f),
            new Op.Quantize(0),
            new Op.Fused(integer, List.of(new Op.Clamp(0, 7.5f), new Finish.Quantize(0.5f, 0))),
            new Op.Fused(integer, true, Op.Clamp.RELU));
  }

  @Test
  void aTransposeStaysAboveTheQuantizer() {
    Value x = g.node(new Op.Transpose(List.of(0, 3, 1, 2)), g.input(1, 4, 4, 2));
    Graph quantized = quantized(g.build(g.adderConv(x, 3, WINDOW)), Grid.covering(-1, 1, 5));
    assertThat(kinds(Pipeline.fuse(Pipeline.simplify(quantized))))
        .containsExactly("Transpose", "Clamp", "Quantize", "IntegerAdderConv");
  }

  @Test
  void inputAndWeightsOnDifferentGridsStayInFloat() {
    Node layer = g.adderConv(g.input(1, 2, 4, 4), 3, WINDOW);
    Node coarse = quantized(layer, new Grid(0.1f, 9, 8));
    Node fine = quantized(layer, new Grid(0.01f, 9, 8));
    Node mixed = fine.withOperands(Layers.replaceFirst(fine, coarse.operand(0)));

    Graph fused = fusedExactly(g.build(mixed));

    assertThat(kinds(fused)).containsExactly("Quantize", "Dequantize", "AdderConv");
    assertThat(fused.nodes().getLast().isConstantFrom(1)).isTrue();
  }

  @Test
  void aLayerDoesNotShareCodesWithAShortcut() {
    Node layer = quantized(g.adderConv(g.input(1, 2, 4, 4), 2, WINDOW), new Grid(0.01f, 99, 8));

    Graph fused = fusedExactly(g.build(g.add(layer, layer.operand(0))));

    Node integer = fused.nodes().getLast();
    assertThat(fused.users(integer.operand(0))).containsExactly(integer);
  }

  @Test
  void layersWithDifferentGroupsDoNotShareCodes() {
    Input x = g.input(1, 2, 4, 4);
    Graph graph = g.build(g.adderConv(x, 4, WINDOW), g.adderConv(x, 4, WINDOW, 2));
    assertThat(kinds(fusedExactly(quantized(graph, Grid.covering(-1, 1, 8)))))
        .containsExactly("Quantize", "IntegerAdderConv", "Quantize", "IntegerAdderConv");
  }

  @Test
  void codesThatAreTheModelsInputReachTheLayerThroughAQuantizer() {
    TestGraph other = new TestGraph(2);
    Node layer = quantized(g.adderConv(g.input(1, 2, 4, 4), 3, WINDOW), new Grid(0.013f, 99, 8));
    Node rounded = (Node) layer.operand(0);
    Input codes = other.input(TensorType.of(ElementType.UINT8, 1, 2, 4, 4));
    Node x = rounded.withOperands(Layers.replaceFirst(rounded, codes));
    Graph graph = other.build(layer.withOperands(Layers.replaceFirst(layer, x)));
    assertThat(kinds(fusedExactly(graph)))
        .containsExactly("Dequantize", "Quantize", "IntegerAdderConv");
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 8})
  void dequantizingAndQuantizingAgainChangesNothing(int bits) {
    Grid grid = Grid.covering(0, 0.7f, bits);
    Graph once = quantized(g.build(g.adderConv(g.relu(g.input(1, 2, 4, 4)), 3, WINDOW)), grid);

    Graph inFloat = DequantizeLayers.apply(once);

    assertThat(kinds(inFloat)).containsExactly("Clamp", "AdderConv");
    Tensor[] inputs = g.randomInputs(once);
    Agreement.EXACT.check(
        ReferenceBackend.run(quantized(inFloat, grid), inputs), ReferenceBackend.run(once, inputs));
  }

  private static Graph fusedExactly(Graph graph) {
    Graph fused = Pipeline.fuse(Pipeline.simplify(graph));
    Tensor[] inputs = Rewrites.inputsFor(graph);
    Agreement.OPERATOR.check(
        ReferenceBackend.run(fused, inputs), ReferenceBackend.run(graph, inputs));
    return fused;
  }

  private Node quantized(Node layer, Grid grid) {
    return quantized(g.build(layer), grid).nodes().getLast();
  }

  private static Graph quantized(Graph graph, Grid grid) {
    Map<Node, Grid> grids = new HashMap<>();
    QuantizeLayers.candidates(graph).forEach(layer -> grids.put(layer, grid));
    return QuantizeLayers.apply(graph, grids);
  }
}
