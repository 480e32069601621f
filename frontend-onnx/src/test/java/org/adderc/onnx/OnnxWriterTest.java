package org.adderc.onnx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adderc.core.ElementType;
import org.adderc.core.InvalidModelException;
import org.adderc.core.Tensor;
import org.adderc.ir.analysis.Verifier;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Metadata;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Output;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.TestGraph;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.TensorType;
import org.adderc.onnx.file.ModelFile;
import org.adderc.onnx.format.Protos;
import org.adderc.onnx.proto.AttributeProto;
import org.adderc.onnx.proto.FunctionProto;
import org.adderc.onnx.proto.ModelProto;
import org.adderc.onnx.proto.NodeProto;
import org.adderc.onnx.proto.TensorProto;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OnnxWriterTest {
  private final TestGraph test = new TestGraph(1);

  private static Graph reread(Graph graph) {
    return OnnxReader.read(OnnxWriter.toBytes(graph), "model");
  }

  private static ModelProto written(Graph graph) {
    return ModelFile.parse(OnnxWriter.toBytes(graph));
  }

  @Test
  void namesDocumentationMetadataAndDynamicDimensionsSurvive() {
    Input x = new Input("pixels", TensorType.float32(1, 4).withDim(0, new Dim.Named("batch")));
    Node layer =
        Node.of("tête", new Op.Conv(Window.NONE, 1), x, test.weights(3, 4), test.weights(3))
            .withDoc("The classifier.");
    Metadata metadata =
        new Metadata("net", "About the graph.", "About the model.", Map.of("licence", "MIT"));
    Graph graph = new Graph(List.of(x), List.of(new Output("logits", layer)), metadata);

    Graph copy = reread(graph);

    Verifier.verifySameSignature(graph, copy);
    assertThat(copy.metadata()).isEqualTo(metadata.from("model"));
    assertThat(copy.nodes())
        .map(Node::name, Node::doc, Node::op)
        .containsExactly(tuple("tête", "The classifier.", layer.op()));
  }

  @Test
  void nodesAndConstantsOfOneNameAreToldApart() {
    Input x = new Input("same", TensorType.float32(2));
    Op add = new Op.Binary(Op.Binary.Kind.ADD);
    Node sum =
        Node.of(
            "same",
            add,
            Node.of("same", add, x, Constant.floats("same", 1, 2)),
            Constant.floats("same", 10, 20));

    Graph copy = reread(new Graph(List.of(x), List.of(new Output("y", sum)), Metadata.EMPTY));

    assertThat(copy.nodes()).map(Node::name).doesNotHaveDuplicates();
    assertThat(ReferenceBackend.run(copy, Tensor.of(new float[2], 2)).getFirst().floats())
        .containsExactly(11, 22);
  }

  @Test
  void anAdderLayerIsWrittenAsTheContractSays() {
    ModelProto model = written(test.build(test.adderConv(test.input(2, 5), 3, Window.NONE)));

    assertThat(model.getIrVersion()).isEqualTo(8);
    assertThat(model.getOpsetImportList())
        .containsExactly(Protos.opset("", 17), Protos.opset("org.adderc", 1));
    assertThat(model.getFunctionsList()).map(FunctionProto::getName).containsExactly("AdderConv");
    assertThat(model.getGraph().getNodeList())
        .map(NodeProto::getOpType)
        .containsExactly("Unsqueeze", "AdderConv", "Flatten");
    assertThat(model.getGraph().getNode(1).getAttributeList())
        .map(AttributeProto::getName)
        .containsExactlyInAnyOrder("strides", "pads", "dilations", "group");
    assertThat(model.getGraph().getInitializerList())
        .map(TensorProto::getDimsList)
        .contains(List.of(3L, 5L, 1L, 1L));
  }

  @Test
  void theOpsetRisesOnlyForAnOperatorThatNeedsIt() {
    Node wrapped =
        test.node(
            new Op.Pad(Op.Pad.Mode.WRAP),
            test.input(4),
            Constant.longs("pads", 1, 1),
            Constant.scalar("value", 0));

    ModelProto model = written(test.build(wrapped));

    assertThat(model.getOpsetImportList()).containsExactly(Protos.opset("", 19));
    assertThat(model.getIrVersion()).isEqualTo(9);
  }

  @ParameterizedTest
  @EnumSource
  void constantsOfEveryTypeSurviveExactly(ElementType element) {
    Tensor tensor = Tensor.zeros(element, 3, 7_000);
    for (int index = 0; index < tensor.size(); index++) {
      Elements.setDouble(tensor, index, index * 0.7 - 5_000);
    }
    Graph graph =
        new Graph(List.of(), List.of(new Output("y", new Constant("w", tensor))), Metadata.EMPTY);

    Agreement.EXACT.check(ReferenceBackend.run(reread(graph)).getFirst(), tensor);
  }

  @Test
  void noPrefixOfAFileReadsAsAModel() {
    byte[] whole =
        OnnxWriter.toBytes(
            test.build(test.adderConv(test.input(1, 1, 2), 1, Window.of(Window.Axis.UNIT))));
    for (int length = 0; length < whole.length; length++) {
      byte[] prefix = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> OnnxReader.read(prefix, "cut"))
          .isInstanceOf(InvalidModelException.class);
    }
  }

  /**
   * The file was written by the first release, and must never be written again. It quantizes x in
   * steps of 0.5, and has one layer: weights 1 and 3, a pad on the left, scale 2 and bias 10.
   */
  @Test
  void aFileOfFormatVersion1StillRuns() throws IOException {
    try (InputStream file =
        Objects.requireNonNull(getClass().getResourceAsStream("version1.onnx"))) {
      Graph graph = OnnxReader.read(file.readAllBytes(), "version1.onnx");

      Tensor y = ReferenceBackend.run(graph, Tensor.of(new float[] {2.1f, 5}, 1, 1, 2)).getFirst();

      assertThat(y.floats()).containsExactly(10 - 2 * (1 + 1), 10 - 2 * (1 + 2));
      assertThat(graph.metadata().properties()).containsEntry("adderc.format_version", "1");
    }
  }
}
