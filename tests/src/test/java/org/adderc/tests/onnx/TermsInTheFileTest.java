package org.adderc.tests.onnx;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.TestGraph;
import org.adderc.onnx.OnnxReader;
import org.adderc.onnx.OnnxWriter;
import org.adderc.passes.Pipeline;
import org.adderc.passes.quantize.Grid;
import org.adderc.passes.quantize.QuantizeLayers;
import org.adderc.passes.quantize.QuantizedLayer;
import org.adderc.tests.support.OnnxRuntimePeer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A layer of several terms is written as one-term layers, and read as one layer again. */
class TermsInTheFileTest {
  private final TestGraph test = new TestGraph(1);

  static Stream<Arguments> layers() {
    return Stream.of(
        Arguments.of(Window.square(3, 1, 1), 1, 2, new int[] {2, 4, 6, 5}),
        Arguments.of(Window.square(3, 2, 1), 3, 6, new int[] {1, 6, 5, 5}),
        Arguments.of(Window.NONE, 1, 3, new int[] {3, 10}));
  }

  @ParameterizedTest
  @MethodSource("layers")
  void aFloatLayerSurvives(Window window, int group, int terms, int[] shape) {
    Node layer = test.adderConv(test.input(shape), 6, window, group, terms);
    Node read = roundTrip(test.build(layer), layer, test.random(shape));
    for (int operand = 1; operand < 4; operand++) {
      assertThat(read.constant(operand).floats()).isEqualTo(layer.constant(operand).floats());
    }
  }

  @ParameterizedTest
  @MethodSource("layers")
  void aQuantizedLayerSurvives(Window window, int group, int terms, int[] shape) {
    Node layer = test.adderConv(test.input(shape), 6, window, group, terms);
    Grid grid = Grid.covering(-0.3f, 0.4f, 5);
    Graph graph = QuantizeLayers.apply(test.build(layer), Map.of(layer, grid));
    QuantizedLayer read =
        QuantizedLayer.of(roundTrip(graph, layer, test.random(shape))).orElseThrow();
    assertThat(read.grid()).isEqualTo(grid);
    assertThat(read.weightCodes().tensor().bytes())
        .isEqualTo(QuantizedLayer.allOf(graph).getFirst().weightCodes().tensor().bytes());
  }

  @Test
  void termsAreJoinedThoughEachPadsItsInputInTheFile() {
    Window window = new Window(Window.square(3, 2, 0).axes(), Window.Padding.SAME_UPPER, false);
    Node layer = test.adderConv(test.input(1, 2, -1, -1), 3, window, 1, 3);
    Graph read = Pipeline.simplify(OnnxReader.read(OnnxWriter.toBytes(test.build(layer)), "model"));
    assertThat(layersOf(read)).singleElement().matches(node -> termsOf(node) == 3);
  }

  private static Node roundTrip(Graph graph, Node layer, Tensor x) {
    byte[] file = OnnxWriter.toBytes(graph);
    List<Tensor> expected = ReferenceBackend.run(graph, x);
    Agreement.OPERATOR.check(OnnxRuntimePeer.run(file, x), expected);

    Graph imported = OnnxReader.read(file, "model");
    assertThat(layersOf(imported)).hasSize(termsOf(layer));
    Graph simplified = Pipeline.simplify(imported);
    Agreement.EXACT.check(ReferenceBackend.run(simplified, x), expected);
    assertThat(layersOf(simplified)).hasSize(1);
    Node read = layersOf(simplified).getFirst();
    assertThat(read.op()).isEqualTo(layer.op());
    assertThat(read.name()).isEqualTo(layer.name());
    return read;
  }

  private static List<Node> layersOf(Graph graph) {
    return graph.nodes().stream().filter(node -> node.op() instanceof Op.Layer).toList();
  }

  private static int termsOf(Node layer) {
    return ((Op.Layer) layer.op()).terms();
  }
}
