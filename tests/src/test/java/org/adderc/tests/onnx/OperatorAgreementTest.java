package org.adderc.tests.onnx;

import static org.adderc.onnx.format.Protos.flag;
import static org.adderc.onnx.format.Protos.integer;
import static org.adderc.onnx.format.Protos.real;
import static org.adderc.onnx.format.Protos.text;
import static org.adderc.tests.onnx.TestModel.ints;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.onnx.format.AttributeType;
import org.adderc.onnx.format.Protos;
import org.adderc.onnx.proto.AttributeProto;
import org.adderc.tests.support.OnnxRuntimePeer;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What Debian's conformance data leaves out, held to ONNX Runtime: old and new opsets, mostly. */
class OperatorAgreementTest {
  private static final Set<Integer> BATCH_AND_PLANE = Set.of(0, 2, 3);

  private static final int WINDOWS = 12;

  private static TestModel image(int opset) {
    return new TestModel(opset).input("x", 2, 4, 6, 8);
  }

  private static TestModel dynamicImage(int opset) {
    return new TestModel(opset).dynamicInput("x", BATCH_AND_PLANE, 2, 4, 6, 8);
  }

  static Stream<Named<TestModel>> oldOpsets() {
    AttributeProto scales =
        AttributeType.FLOATS.named("scales").addAllFloats(List.of(1f, 1f, 2f, 1.5f)).build();
    return Stream.of(
        Named.of("Upsample 7", image(7).node("Upsample", "x", "y", scales)),
        Named.of(
            "linear Upsample 9",
            image(9).floats("s", 1, 1, 2, 3).node("Upsample", "x,s", "y", text("mode", "linear"))),
        Named.of("Resize 10", image(10).floats("s", 1, 1, 0.6f, 1.5f).node("Resize", "x,s", "y")),
        Named.of("Clip 6", image(7).node("Clip", "x", "y", real("max", 0.25f))),
        Named.of(
            "Pad 2",
            image(7)
                .node("Pad", "x", "y", ints("pads", 0, 0, 1, -2, 0, 1, 0, 2), real("value", 3))),
        Named.of(
            "Slice 1",
            image(9)
                .node(
                    "Slice",
                    "x",
                    "y",
                    ints("starts", 1, -3),
                    ints("ends", 99, -1),
                    ints("axes", 3, 1))),
        Named.of(
            "Split 2", image(9).node("Split", "x", "a,b", ints("split", 1, 3), integer("axis", 1))),
        Named.of("TopK 1", image(9).node("TopK", "x", "a,b", integer("k", 3))),
        Named.of(
            "BatchNormalization 7, not spatial",
            image(7)
                .weights("w", 4, 6, 8)
                .node("Abs", "w", "v")
                .node("BatchNormalization", "x,w,w,w,v", "y", flag("spatial", false))),
        Named.of(
            "LpNormalization",
            image(7)
                .node("LpNormalization", "x", "a", integer("p", 1))
                .node("LpNormalization", "a", "y", integer("axis", 1))),
        Named.of("GlobalLpPool", image(7).node("GlobalLpPool", "x", "y", integer("p", 3))));
  }

  static Stream<Named<TestModel>> newOpsets() {
    return Stream.of(
        Named.of(
            "Gelu",
            image(20).node("Gelu", "x", "a").node("Gelu", "a", "y", text("approximate", "tanh"))),
        Named.of("Mish", image(18).node("Mish", "x", "y")),
        Named.of("Celu", image(12).node("Celu", "x", "y", real("alpha", 0.5f))),
        Named.of(
            "GroupNormalization 21",
            dynamicImage(21)
                .weights("w", 4)
                .node("GroupNormalization", "x,w,w", "y", integer("num_groups", 2))),
        Named.of(
            "RMSNormalization",
            image(23).weights("w", 6, 8).node("RMSNormalization", "x,w", "y", integer("axis", 2))),
        Named.of(
            "uneven Split",
            dynamicImage(18)
                .node("Split", "x", "a,b,c", integer("num_outputs", 3), integer("axis", -1))),
        Named.of(
            "Pad with axes",
            image(19)
                .longs("p", 1, 2, 3, 0)
                .longs("axes", -1, 2)
                .node("Pad", "x,p,,axes", "y", text("mode", "wrap"))),
        Named.of(
            "CenterCropPad",
            dynamicImage(18)
                .longs("s", 3, 11)
                .node("CenterCropPad", "x,s", "y", ints("axes", 2, 3))),
        Named.of(
            "Resize with axes",
            dynamicImage(18)
                .longs("s", 5, 9)
                .node("Resize", "x,,,s", "y", ints("axes", 3, 2), text("mode", "linear"))),
        Named.of(
            "antialiased linear Resize",
            image(18)
                .longs("s", 2, 4, 4, 3)
                .node("Resize", "x,,,s", "y", text("mode", "linear"), flag("antialias", true))),
        Named.of(
            "antialiased cubic Resize",
            image(18)
                .longs("s", 2, 4, 4, 3)
                .node(
                    "Resize",
                    "x,,,s",
                    "y",
                    text("mode", "cubic"),
                    flag("antialias", true),
                    flag("exclude_outside", true))),
        Named.of(
            "dilated AveragePool",
            image(19)
                .node(
                    "AveragePool", "x", "y", ints("kernel_shape", 2, 3), ints("dilations", 2, 2))),
        Named.of(
            "LpPool in ceil mode",
            image(18)
                .node(
                    "LpPool",
                    "x",
                    "y",
                    ints("kernel_shape", 3, 3),
                    ints("strides", 2, 2),
                    flag("ceil_mode", true))));
  }

  static Stream<Named<TestModel>> dynamicShapes() {
    return Stream.of(
        Named.of(
            "DepthToSpace",
            dynamicImage(13)
                .node("DepthToSpace", "x", "y", integer("blocksize", 2), text("mode", "CRD"))),
        Named.of(
            "SpaceToDepth",
            dynamicImage(13).node("SpaceToDepth", "x", "y", integer("blocksize", 2))),
        Named.of("Softmax 11", dynamicImage(11).node("Softmax", "x", "y")),
        Named.of(
            "InstanceNormalization",
            dynamicImage(13).weights("w", 4).node("InstanceNormalization", "x,w,w", "y")),
        Named.of(
            "TopK",
            dynamicImage(13)
                .longs("k", 2)
                .node("TopK", "x,k", "a,b", integer("axis", 2), flag("largest", false))),
        Named.of(
            "MaxUnpool",
            new TestModel(13)
                .dynamicInput("x", Set.of(0), 2, 3, 4, 6)
                .node("MaxPool", "x", "a,i", ints("kernel_shape", 2, 2), ints("strides", 2, 2))
                .node("MaxUnpool", "a,i", "y", ints("kernel_shape", 2, 2), ints("strides", 2, 2))));
  }

  @ParameterizedTest
  @MethodSource({"oldOpsets", "newOpsets", "dynamicShapes"})
  void anOperatorAgreesWithOnnxRuntime(TestModel model) {
    model.agreesWithOnnxRuntime();
  }

  @Test
  void aNanInAMaxPoolWindowIsItsMaximumInTheReference() {
    Graph graph =
        new TestModel(13)
            .input("x", 1, 1, 4)
            .node("MaxPool", "x", "y", ints("kernel_shape", 2))
            .read();
    Tensor x = Tensor.of(new float[] {1, Float.NaN, 2, 3}, 1, 1, 4);
    assertThat(ReferenceBackend.run(graph, x).getFirst().floats())
        .containsExactly(Float.NaN, Float.NaN, 3);
  }

  static Stream<Arguments> interpolations() {
    return Stream.of("linear", "cubic")
        .flatMap(
            mode ->
                Stream.of(
                        "half_pixel",
                        "half_pixel_symmetric",
                        "pytorch_half_pixel",
                        "align_corners",
                        "asymmetric")
                    .map(coordinates -> Arguments.of(mode, coordinates)));
  }

  @ParameterizedTest
  @MethodSource("interpolations")
  void interpolationAgreesWithOnnxRuntime(String mode, String coordinates) {
    AttributeProto[] modes = {
      text("mode", mode), text("coordinate_transformation_mode", coordinates)
    };
    // Under align_corners, ONNX Runtime departs from the conformance data if a length has a
    // fraction.
    float scale = coordinates.equals("align_corners") ? 1.5f : 1.7f;
    image(19)
        .floats("scales", 1, 1, scale, 0.5f)
        .longs("sizes", 2, 4, 4, 13)
        .node("Resize", "x,,scales", "scaled", modes)
        .node("Resize", "x,,,sizes", "sized", modes)
        .outputs("scaled,sized")
        .agreesWithOnnxRuntime();
  }

  static Stream<Arguments> windows() {
    return Stream.of("Conv", "ConvTranspose", "MaxPool", "AveragePool")
        .flatMap(
            type ->
                Stream.of("NOTSET", "VALID", "SAME_UPPER", "SAME_LOWER")
                    .map(padding -> Arguments.of(type, padding)));
  }

  @ParameterizedTest
  @MethodSource("windows")
  void randomWindowsAgreeWithOnnxRuntime(String type, String padding) {
    for (int seed = 0; seed < WINDOWS; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int[] kernel = random.ints(random.nextInt(1, 4), 1, 5).toArray();
      List<AttributeProto> attributes = window(type, padding, kernel, random);
      int[] shape =
          IntStream.concat(IntStream.of(2, 4), random.ints(kernel.length, 7, 11)).toArray();
      // From opset 19, ONNX Runtime miscounts pads that differ, which SAME ones may.
      TestModel model =
          new TestModel(padding.equals("NOTSET") ? 22 : 17)
              .dynamicInput("x", random.nextBoolean() ? Set.of(2) : Set.of(), shape);
      if (type.startsWith("Conv")) {
        int group = 1 << random.nextInt(3);
        attributes.add(integer("group", group));
        model
            .weights(
                "w", IntStream.concat(IntStream.of(4, 4 / group), IntStream.of(kernel)).toArray())
            .weights("b", 4);
      }
      model.node(
          type,
          type.startsWith("Conv") ? "x,w,b" : "x",
          "y",
          attributes.toArray(AttributeProto[]::new));
      assertThatCode(model::agreesWithOnnxRuntime)
          .as("seed %d: %s", seed, model.read().nodes().getLast().op())
          .doesNotThrowAnyException();
    }
  }

  private static List<AttributeProto> window(
      String type, String padding, int[] kernel, SplittableRandom random) {
    int rank = kernel.length;
    // Where a pool's SAME pads would be negative, ONNX Runtime crops and shape inference does not.
    boolean bounded = type.endsWith("Pool") && padding.startsWith("SAME");
    int[] strides =
        IntStream.of(kernel).map(size -> 1 + random.nextInt(bounded ? size : 3)).toArray();
    boolean countsPads = type.equals("AveragePool") && random.nextBoolean();
    int evenPad = random.nextInt(IntStream.of(kernel).min().orElseThrow());
    List<AttributeProto> attributes =
        new ArrayList<>(
            List.of(
                ints("kernel_shape", kernel), ints("strides", strides), text("auto_pad", padding)));
    if (padding.equals("NOTSET")) {
      attributes.add(
          ints(
              "pads",
              IntStream.range(0, 2 * rank)
                  .map(side -> countsPads ? evenPad : random.nextInt(kernel[side % rank]))
                  .toArray()));
      attributes.add(ints("dilations", random.ints(rank, 1, 3).toArray()));
    }
    if (type.endsWith("Pool") && padding.equals("NOTSET")) {
      attributes.add(flag("ceil_mode", random.nextBoolean()));
    }
    if (type.equals("AveragePool")) {
      attributes.add(flag("count_include_pad", countsPads));
    } else if (type.equals("ConvTranspose")) {
      attributes.add(ints("output_padding", IntStream.of(strides).map(random::nextInt).toArray()));
    }
    return attributes;
  }

  /** The peer knows no mode yet, so each is undone by the DepthToSpace of that mode. */
  @ParameterizedTest
  @ValueSource(strings = {"DCR", "CRD"})
  void spaceToDepthHasTheModesOfItsInverse(String mode) {
    AttributeProto[] attributes = {Protos.integer("blocksize", 2), Protos.text("mode", mode)};
    TestModel inverse =
        new TestModel(13).input("x", 2, 12, 2, 3).node("DepthToSpace", "x", "y", attributes);
    Tensor deep = inverse.randomInputs()[0];
    Tensor wide = OnnxRuntimePeer.run(inverse.bytes(), deep).getFirst();

    new TestModel(28)
        .input("x", 2, 3, 4, 6)
        .node("SpaceToDepth", "x", "y", attributes)
        .gives(wide, deep);
  }
}
