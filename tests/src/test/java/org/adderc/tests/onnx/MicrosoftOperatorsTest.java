package org.adderc.tests.onnx;

import static org.adderc.onnx.format.Protos.flag;
import static org.adderc.onnx.format.Protos.integer;
import static org.adderc.onnx.format.Protos.real;
import static org.adderc.tests.onnx.TestModel.ints;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.TestGraph;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.TensorType;
import org.adderc.onnx.OnnxWriter;
import org.adderc.onnx.proto.AttributeProto;
import org.adderc.tests.support.OnnxRuntimePeer;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * In the inputs of a node, "a" stands for a's codes, scale and zero point, and "@" for the result's
 * grid.
 */
class MicrosoftOperatorsTest {
  private static final int[] IMAGES = {2, 4, 5, 4};

  static Stream<Arguments> nodes() {
    return Stream.of(
        node("QLinearAdd", "a,b,@"),
        node("QLinearMul", "a,b,@"),
        node("QLinearSigmoid", "a,@"),
        node("QLinearLeakyRelu", "a,@", real("alpha", 0.3f)),
        node("QLinearConcat", "@,a,b", integer("axis", -2)),
        node("QLinearWhere", "mask,a,b,@"),
        node("QLinearSoftmax", "a,@", integer("opset", 13), integer("axis", 1)),
        node("QLinearSoftmax", "a,@", integer("opset", 11), integer("axis", 2)),
        node("QLinearGlobalAveragePool", "a,@", flag("channels_last", false)),
        node("QLinearGlobalAveragePool", "a,@", flag("channels_last", true)),
        node("QLinearAveragePool", "a,@", ints("kernel_shape", 3, 2), ints("pads", 1, 0, 1, 1)),
        node("QLinearAveragePool", "a,@", ints("kernel_shape", 2, 2), flag("channels_last", true)),
        node("QLinearConv", "a,b,@", flag("channels_last", true), ints("pads", 1, 1, 1, 1)));
  }

  private static Arguments node(String type, String inputs, AttributeProto... attributes) {
    return Arguments.of(type, inputs, attributes);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("nodes")
  void eachIsWithinOneLevelOfOnnxRuntime(String type, String inputs, AttributeProto[] attributes) {
    float step =
        type.equals("QLinearSoftmax") ? 1f / 256 : type.equals("QLinearConv") ? 0.1f : 0.011f;
    for (ElementType element : List.of(ElementType.UINT8, ElementType.INT8)) {
      TestModel model =
          quantized(element, IMAGES, IMAGES, step).node("Less", "realA,realB", "mask");
      check(model.node("com.microsoft::" + type, expand(inputs), "codes", attributes), step);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aGemmHasAScaleForEachColumnAndABiasInTheirSteps(boolean transposed) {
    TestGraph random = new TestGraph(2);
    Tensor bias = Tensor.zeros(ElementType.INT32, 3);
    Arrays.setAll(bias.longs(), column -> 9000L * (column - 1));
    // With signed weights, the peer's sums saturate on AVX2.
    Tensor zeros = Tensor.zeros(ElementType.UINT8, 3);
    Arrays.fill(zeros.bytes(), (byte) 120);
    TestModel model =
        quantized(ElementType.UINT8, new int[] {4, 6}, new int[] {1}, 0.02f)
            .constant(
                "w",
                random.random(
                    TensorType.float32(transposed ? 3 : 6, transposed ? 6 : 3)
                        .withElement(ElementType.UINT8)))
            .floats("wScale", 0.004f, 0.008f, 0.006f)
            .constant("wZero", zeros)
            .constant("c", bias)
            .node(
                "com.microsoft::QGemm",
                expand("a,w,wScale,wZero,c,@"),
                "codes",
                flag("transB", transposed),
                real("alpha", 0.5f));
    check(model, 0.02f);
  }

  /** ONNX Runtime has no kernel for this one. */
  @Test
  void aMeanIsThatOfTheRealValues() {
    TestModel model =
        quantized(ElementType.UINT8, new int[] {1, 3}, new int[] {1}, 0.02f)
            .node(
                "com.microsoft::QLinearReduceMean",
                expand("a,@"),
                "codes",
                ints("axes", 1),
                flag("keepdims", false));
    Tensor[] inputs = {
      Tensor.of(new float[] {0.08f, 0.16f, 0.72f}, 1, 3), Tensor.of(new float[1], 1)
    };

    assertThat(ReferenceBackend.run(model.read(), inputs).getFirst().bytes())
        .containsExactly(100 + 16);
  }

  private static TestModel quantized(ElementType element, int[] a, int[] b, float step) {
    int middle = element == ElementType.UINT8 ? 128 : 0;
    return new TestModel(17)
        .importing("com.microsoft")
        .input("realA", a)
        .input("realB", b)
        .scalar("aScale", 0.008f)
        .scalar("bScale", 0.009f)
        .scalar("yScale", step)
        .constant("aZero", level(element, middle))
        .constant("bZero", level(element, middle + 5))
        .constant("yZero", level(element, middle - 28))
        .node("com.microsoft::QuantizeLinear", "realA,aScale,aZero", "aCodes")
        .node("QuantizeLinear", "realB,bScale,bZero", "bCodes");
  }

  private static Tensor level(ElementType element, int value) {
    Tensor level = Tensor.zeros(element);
    Elements.setLong(level, 0, value);
    return level;
  }

  private static String expand(String inputs) {
    return inputs.replaceAll("\\b([ab])\\b", "$1Codes,$1Scale,$1Zero").replace("@", "yScale,yZero");
  }

  /** A value that lies near the middle of two levels may round to either, so few may differ. */
  private static void check(TestModel model, float step) {
    model.node("com.microsoft::DequantizeLinear", "codes,yScale,yZero", "y");
    Tensor[] inputs = model.randomInputs();
    Tensor expected = OnnxRuntimePeer.run(model.bytes(), inputs).getFirst();
    try (Backend cpu = Pipelines.cpu()) {
      List<Tensor> results =
          List.of(
              Pipelines.run(model.read(), cpu, inputs).getFirst(),
              OnnxRuntimePeer.run(OnnxWriter.toBytes(model.read()), inputs).getFirst());
      for (Tensor actual : results) {
        assertThat(actual.shape()).isEqualTo(expected.shape());
        assertThat(actual.floats()).containsExactly(expected.floats(), Offset.offset(1.01f * step));
        assertThat(
                IntStream.range(0, actual.size())
                    .filter(i -> actual.floats()[i] != expected.floats()[i]))
            .hasSizeLessThanOrEqualTo(1 + actual.size() / 8);
      }
    }
  }
}
