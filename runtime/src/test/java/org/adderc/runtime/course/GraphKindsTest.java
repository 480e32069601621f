package org.adderc.runtime.course;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.engine.Monitor;
import org.adderc.engine.Session;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.TestGraph;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.TensorType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Graphs that are no plain image classifier. Each must follow its CNN on inputs it never saw. */
class GraphKindsTest {
  private static final Window SAME = Window.square(3, 1, 1);
  private static final int SAMPLES = 64;

  private final TestGraph g = new TestGraph(1);
  private final Path folder;

  GraphKindsTest(@TempDir Path folder) {
    this.folder = folder;
  }

  @Test
  void severalInputsAndOutputs() {
    Value image = g.relu(g.conv(g.input(-1, 2, 6, 6), 8, SAME));
    Value style = g.reshape(g.dense(g.input(-1, 5), 8), -1, 8, 1, 1);
    Value trunk = g.relu(g.conv(g.add(image, style), 8, SAME));
    Graph cnn = g.build(g.conv(trunk, 2, SAME), g.conv(trunk, 3, SAME));

    Graph adderNet = convert(cnn, List.of(2, 6, 6), List.of(5));

    assertFollows(adderNet, cnn, 1, g.random(4, 2, 6, 6), g.random(4, 5));
  }

  @Test
  void oneDimensionalSignals() {
    Window window = Window.of(new Window.Axis(5, 1, 2, 4, 4));
    Graph cnn = g.build(stack(g.input(-1, 2, 40), window));

    assertFollows(convert(cnn, List.of(2, 40)), cnn, 1, g.random(4, 2, 40));
  }

  @Test
  void aDynamicSizeStaysDynamic() {
    Value x = g.input(-1, 2, -1, -1);
    Value shapedAsInput = g.node(new Op.Reshape(false), stack(x, SAME), g.node(new Op.Shape(), x));
    Graph cnn = g.build(shapedAsInput);

    assertFollows(convert(cnn, List.of(2, 6, 6)), cnn, 1, g.random(2, 2, 11, 7));
  }

  @Test
  void aFixedBatchOfSeveralSamples() {
    Graph cnn = g.build(stack(g.input(3, 2, 6, 6), SAME));

    assertFollows(convert(cnn, List.of(2, 6, 6)), cnn, 1, g.random(3, 2, 6, 6));
  }

  @Test
  void layersThatShareWeightsAreFittedEachToItsOwnInputs() {
    Node once = g.conv(g.relu(g.conv(g.input(-1, 2, 6, 6), 12, SAME)), 12, SAME);
    Node twice = g.node(once.op(), g.relu(once), once.operand(1), once.operand(2));
    Graph cnn = g.build(g.conv(g.relu(twice), 2, SAME));

    assertFollows(convert(cnn, List.of(2, 6, 6)), cnn, 2, g.random(4, 2, 6, 6));
  }

  @Test
  void halfPrecisionAtTheEdges() {
    TensorType half = TensorType.of(ElementType.FLOAT16, 1, 2, 6, 6);
    Value body = stack(g.node(new Op.Cast(ElementType.FLOAT32), g.input(half)), SAME);
    Graph cnn = g.build(g.node(new Op.Cast(ElementType.FLOAT16), body));

    assertFollows(convert(cnn, List.of(2, 6, 6)), cnn, 1, g.random(half));
  }

  @Test
  void quantizedActivationsAndWeights() {
    Value first = g.relu(g.conv(g.input(-1, 2, 6, 6), 8, SAME));
    Node inner = g.conv(quantized(first, 1 / 32f), 8, SAME);
    Value weights = quantized(inner.operand(1), 1 / 256f);
    Node quantizedLayer = inner.with(inner.op(), inner.operand(0), weights, inner.operand(2));
    Graph cnn = g.build(g.conv(quantized(g.relu(quantizedLayer), 1 / 32f), 2, SAME));

    assertFollows(convert(cnn, List.of(2, 6, 6)), cnn, 1, g.random(4, 2, 6, 6));
  }

  @Test
  void channelsLast() {
    Value x = g.node(new Op.Transpose(List.of(0, 3, 1, 2)), g.input(-1, 6, 6, 3));
    Graph cnn = g.build(g.node(new Op.Transpose(List.of(0, 2, 3, 1)), stack(x, SAME)));

    assertFollows(convert(cnn, List.of(6, 6, 3)), cnn, 1, g.random(4, 6, 6, 3));
  }

  @Test
  void aProductWithConstantWeightsOverASequence() {
    Value first = g.relu(g.node(new Op.MatMul(), g.input(-1, 30, 4), g.weights(4, 48)));
    Value inner = g.relu(g.node(new Op.MatMul(), first, g.weights(48, 32)));
    Graph cnn = g.build(g.node(new Op.MatMul(), inner, g.weights(32, 3)));

    assertFollows(convert(cnn, List.of(30, 4)), cnn, 1, g.random(4, 30, 4));
  }

  @Test
  void aScalarInputBesideTheImage() {
    Value image = stack(g.input(1, 1, 8, 8), SAME);
    Graph cnn = g.build(g.binary(Op.Binary.Kind.MUL, image, g.input()));

    Graph adderNet = new Trial().samples(SAMPLES).convert(cnn).graph();

    assertFollows(adderNet, cnn, 1, g.uniform(0, 1, 1, 1, 8, 8), Tensor.of(new float[] {2}));
  }

  private Value stack(Value x, Window window) {
    return g.conv(g.relu(g.conv(g.relu(g.conv(x, 12, window)), 8, window)), 2, window);
  }

  private Value quantized(Value x, float step) {
    Constant scale = Constant.scalar("step", step);
    Constant zero = new Constant("zero", Tensor.zeros(ElementType.INT8));
    return g.node(new Op.Dequantize(0), g.node(new Op.Quantize(0), x, scale, zero), scale, zero);
  }

  @SafeVarargs
  private Graph convert(Graph cnn, List<Integer>... sampleShapes) {
    Map<String, Tensor> arrays = new HashMap<>();
    for (Input input : cnn.inputs()) {
      List<Integer> sample = sampleShapes[arrays.size()];
      int[] shape = new int[1 + sample.size()];
      Arrays.setAll(shape, axis -> axis == 0 ? SAMPLES : sample.get(axis - 1));
      arrays.put(input.name(), g.random(shape));
    }
    return new Trial().data(folder, arrays).convert(cnn).graph();
  }

  private static void assertFollows(Graph adderNet, Graph cnn, int adderLayers, Tensor... inputs) {
    assertThat(adderNet.nodes())
        .filteredOn(node -> node.op() instanceof Op.AdderConv)
        .hasSize(adderLayers);
    assertThat(signature(adderNet)).isEqualTo(signature(cnn));
    Tensor[] expected = new Session(cnn, new ReferenceBackend(), Monitor.SILENT).run(inputs);
    Tensor[] actual = new Session(adderNet, new ReferenceBackend(), Monitor.SILENT).run(inputs);
    for (int output = 0; output < expected.length; output++) {
      assertThat(unexplained(actual[output], expected[output])).isLessThan(0.2);
    }
  }

  private static String signature(Graph graph) {
    return graph.inputs()
        + " -> "
        + graph.outputs().stream().map(output -> output.name() + ": " + output.type()).toList();
  }

  /** The squared error, as a share of the expected values' variance. */
  private static double unexplained(Tensor actual, Tensor expected) {
    double[] wanted = Elements.toDoubles(expected);
    double mean = Arrays.stream(wanted).average().orElseThrow();
    double error = 0;
    double variance = 0;
    for (int at = 0; at < wanted.length; at++) {
      error += Math.pow(Elements.getDouble(actual, at) - wanted[at], 2);
      variance += Math.pow(wanted[at] - mean, 2);
    }
    return error / variance;
  }
}
