package org.adderc.tests.onnx;

import static org.adderc.onnx.format.Protos.real;
import static org.adderc.tests.onnx.TestModel.call;
import static org.adderc.tests.onnx.TestModel.ints;
import static org.adderc.tests.onnx.TestModel.subgraph;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.adderc.core.ElementType;
import org.adderc.core.InvalidModelException;
import org.adderc.core.Tensor;
import org.adderc.core.UnsupportedModelException;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.TensorType;
import org.adderc.onnx.OnnxReader;
import org.adderc.onnx.format.AttributeType;
import org.adderc.onnx.format.Domains;
import org.adderc.onnx.format.Protos;
import org.adderc.onnx.proto.AttributeProto;
import org.adderc.onnx.proto.TensorProto;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The ways in which files arrange their graphs and store their weights. */
class ModelStructureTest {
  private static final Tensor X = Tensor.of(new float[] {-4, 8}, 2);

  private static Tensor pair(float first, float second) {
    return Tensor.of(new float[] {first, second}, 2);
  }

  @Test
  void nestedFunctionsAreInlinedWithTheirAttributesAndDefaults() {
    AttributeProto passedOn = AttributeType.FLOAT.named("alpha").setRefAttrName("slope").build();
    new TestModel(18)
        .input("x", 2)
        .function(
            "Leak",
            "a",
            "b",
            body ->
                body.addAttributeDefault(real("slope", 0.5f))
                    .addNode(call("LeakyRelu", "a", "b", passedOn)))
        .function(
            "Twice",
            "a",
            "b",
            body ->
                body.addNode(call("local::Leak", "a", "t"))
                    .addNode(call("local::Leak", "t", "b", real("slope", 0.25f))))
        .node("local::Twice", "x", "t")
        .node("local::Twice", "t", "y")
        .gives(X, pair(-4f / 64, 8));
  }

  @Test
  void aBranchOnAFixedShapeIsInlined() {
    new TestModel(13)
        .input("x", 2)
        .longs("two", 2)
        .node("Shape", "x", "shape")
        .node("Equal", "shape,two", "isPair")
        .node(
            "If",
            "isPair",
            "y",
            subgraph("then_branch", call("Neg", "x", "a")),
            subgraph("else_branch", call("Abs", "x", "b")))
        .gives(X, pair(4, -8));
  }

  @Test
  void anInitializerListedAsAnInputIsAWeight() {
    new TestModel(8)
        .input("w", 2)
        .input("x", 2)
        .floats("w", 1, 2)
        .node("Add", "x,w", "y")
        .gives(X, pair(-3, 10));
  }

  @Test
  void nodesOutOfOrderAreSorted() {
    new TestModel(13)
        .input("x", 2)
        .node("Neg", "a", "y")
        .node("Abs", "x", "a")
        .outputs("y")
        .gives(X, pair(-4, -8));
  }

  @Test
  void anOutputMayBeAnInputAConstantOrAnotherOutput() {
    new TestModel(13)
        .input("x", 2)
        .floats("w", 1, 2)
        .node("Neg", "x", "a")
        .node("Identity", "a", "b")
        .node("Identity", "x", "c")
        .outputs("x,w,a,b,c")
        .gives(new Tensor[] {X}, List.of(X, pair(1, 2), pair(4, -8), pair(4, -8), X));
  }

  @ParameterizedTest
  @EnumSource(names = {"FLOAT16", "FLOAT64"})
  void aModelOfAnotherFloatTypeKeepsItAtItsEdges(ElementType element) {
    TensorType type = TensorType.of(element, 2);
    new TestModel(13)
        .input("x", type)
        .constant("w", typed(element, 0.5, 3))
        .node("Mul", "x,w", "y")
        .edit(graph -> graph.addOutput(Protos.valueInfo("y", type)))
        .gives(typed(element, -4, 8), typed(element, -2, 24));
  }

  @Test
  void weightsMayBeListedInsteadOfRaw() {
    TensorProto.Builder listed = TensorProto.newBuilder().addDims(2);
    new TestModel(15)
        .input("x", 2)
        .initializer(
            listed
                .clone()
                .setName("half")
                .setDataType(10)
                .addInt32Data(0x3C00)
                .addInt32Data(0xC000))
        .initializer(
            listed
                .clone()
                .setName("brain")
                .setDataType(16)
                .addInt32Data(0x4040)
                .addInt32Data(0x3F00))
        .initializer(
            listed.clone().setName("double").setDataType(11).addDoubleData(10).addDoubleData(20))
        .node("CastLike", "half,x", "a")
        .node("CastLike", "brain,x", "b")
        .node("CastLike", "double,x", "c")
        .node("Sum", "x,a,b,c", "y")
        .gives(X, pair(10, 26.5f));
  }

  @Test
  void externalDataIsReadFromItsOffsetInASubfolder(@TempDir Path folder) throws IOException {
    Files.createDirectory(folder.resolve("weights"));
    Files.write(
        folder.resolve("weights/all.bin"),
        ByteBuffer.allocate(12)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putFloat(9)
            .putFloat(1)
            .putFloat(2)
            .array());
    TestModel model =
        new TestModel(13)
            .input("x", 2)
            .initializer(TestModel.external("w", 2, "weights/all.bin", 4))
            .node("Add", "x,w", "y");
    Graph graph = OnnxReader.read(Files.write(folder.resolve("model.onnx"), model.bytes()));
    Agreement.EXACT.check(ReferenceBackend.run(graph, X).getFirst(), pair(-3, 10));
  }

  @Test
  void allUnsupportedOperatorsAreNamedInOneMessageWhereverTheyAre() {
    TestModel model =
        new TestModel(13)
            .input("x", 2)
            .function("Inner", "a", "b", body -> body.addNode(call("Det", "a", "b")))
            .node("local::Inner", "x", "a")
            .node("com.example::Magic", "a", "b")
            .node("Loop", "b", "y", subgraph("body", call("Unique", "b", "c")));
    assertThatThrownBy(model::read)
        .isInstanceOf(UnsupportedModelException.class)
        .hasMessageContainingAll(
            "model.onnx", "Det", "com.example::Magic", "Loop (control flow)", "Unique");
  }

  @Test
  void anUnknownAttributeIsRefusedRatherThanIgnored() {
    TestModel model = new TestModel(13).input("x", 2).node("Relu", "x", "y", real("ceiling", 6));
    assertThatThrownBy(model::read)
        .isInstanceOf(UnsupportedModelException.class)
        .hasMessageContainingAll("Relu node 'y'", "'ceiling'");
  }

  @Test
  void anOpsetFromTheFutureIsRefused() {
    TestModel model = new TestModel(Domains.NEWEST_OPSET + 1).input("x", 2).node("Relu", "x", "y");
    assertThatThrownBy(model::read)
        .isInstanceOf(UnsupportedModelException.class)
        .hasMessageContaining("update adderc");
  }

  @Test
  void aBadAttributeIsReportedWithItsNode() {
    TestModel model =
        new TestModel(13)
            .input("x", 1, 1, 4)
            .node("MaxPool", "x", "pooled", ints("kernel_shape", 2), ints("strides", 0));
    assertThatThrownBy(model::read)
        .isInstanceOf(InvalidModelException.class)
        .hasMessageContainingAll("model.onnx", "MaxPool node 'pooled'", "strides");
  }

  @Test
  void namesFromTheFileCannotSteerATerminal() {
    TestModel model = new TestModel(13).input("x", 2).node("Bad\033[2J\n", "x", "y");
    assertThatThrownBy(model::read).message().contains("Bad").doesNotContain("\033", "\n");
  }

  private static Tensor typed(ElementType element, double first, double second) {
    Tensor tensor = Tensor.zeros(element, 2);
    Elements.setDouble(tensor, 0, first);
    Elements.setDouble(tensor, 1, second);
    return tensor;
  }
}
