package org.adderc.tests.convert;

import static org.adderc.tests.cli.Outcome.adderc;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.adderc.cli.Main;
import org.adderc.core.Tensor;
import org.adderc.data.InputSpec;
import org.adderc.data.Preprocessing;
import org.adderc.data.SyntheticImages;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.testing.JdkTool;
import org.adderc.ir.testing.OutsideData;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.TensorType;
import org.adderc.onnx.OnnxReader;
import org.adderc.onnx.OnnxWriter;
import org.adderc.tests.support.RandomWeights;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models from many exporters convert, and ONNX Runtime agrees on what the converted file does. */
class RealModelConversionTest {
  private static final String IMAGENET_SHAPE = "1x3x224x224";

  private final Path folder;

  RealModelConversionTest(@TempDir Path folder) {
    this.folder = folder;
  }

  @ParameterizedTest
  @CsvSource({
    "cntk_mnist_op7, 1x1x28x28",
    "jax2onnx_cnn_op21, 2x28x28x1",
    "keras2onnx_mnist_nhwc, 1x28x28x1",
    "matlab_acasxu_mlp, 1x1x1x5",
    "qdq_micro_kws, 1x1960",
    "tf2onnx_cifar10_resnet8_fp16, 1x3x32x32",
    "torch112_fashion_mlp, 1x28x28",
    "torch20_mnist, 1x1x28x28",
    "torch29_mnist_external, 1x1x28x28",
    "torch_yunet_dynamic, 1x3x64x64"
  })
  void aSmallModel(String name, String shape) {
    assertConverts(wild(name), shape, 16);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "caffe2_squeezenet_fp16, 1x3x224x224",
    "tf2onnx_basic_pitch, 1x43844x1",
    "tf2onnx_mobilenetv2_035, 1x3x128x128",
    "torch11_super_resolution, 1x1x224x224",
    "torch_ultraface_rfb320, 1x3x240x320"
  })
  void aLargerModel(String name, String shape) {
    assertConverts(wild(name), shape, 4);
  }

  /** It finds no text in made-up images, and its scores underflow. So its logits are compared. */
  @Tag("slow")
  @Test
  void aTextDetector() {
    String shape = "1x3x128x128";
    Graph adderNet = OnnxReader.read(convert(wild("paddle_ocr_det_v3"), shape, 4, "auto"));
    Node scores = (Node) adderNet.outputs().getFirst().value();
    assertThat(scores.op()).isEqualTo(new Op.Unary(Op.Unary.Kind.SIGMOID));

    Path logits = folder.resolve("logits.onnx");
    OnnxWriter.write(Graph.of(adderNet.inputs().getFirst(), scores.operand(0)), logits);

    assertAgrees(logits, shape);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "bvlc_alexnet",
        "densenet121",
        "inception_v1",
        "inception_v2",
        "resnet50",
        "shufflenet",
        "squeezenet",
        "zfnet512"
      })
  void anImageNetArchitectureWithRandomWeights(String name) {
    assertAgrees(convert(withRandomWeights(name), IMAGENET_SHAPE, 2, "1"), IMAGENET_SHAPE);
  }

  /** Its 575 MB of weights are held three times over. */
  @Tag("slow")
  @Test
  void vgg19WithRandomWeightsInTwoGigabytes() {
    List<String> flags = List.of("--add-modules=jdk.incubator.vector", "-Xmx2g");
    Object[] command = convertCommand(withRandomWeights("vgg19"), IMAGENET_SHAPE, 2, "1");

    String printed = JdkTool.runMain(folder, flags, Map.of(), Main.class, command);

    String report = printed.substring(printed.indexOf('{'));
    assertFewerMultiplications(JsonParser.parseString(report).getAsJsonObject());
    assertAgrees(converted(), IMAGENET_SHAPE);
  }

  private Path withRandomWeights(String name) {
    return RandomWeights.write(OutsideData.file("light/light_" + name + ".onnx"), folder, 1);
  }

  private static Path wild(String name) {
    return OutsideData.file("wild/" + name + ".onnx");
  }

  private void assertConverts(Path cnn, String shape, int samples) {
    assertAgrees(convert(cnn, shape, samples, "auto"), shape);
  }

  private Path convert(Path cnn, String shape, int samples, String terms) {
    assertFewerMultiplications(adderc(convertCommand(cnn, shape, samples, terms)).json());
    return converted();
  }

  private Object[] convertCommand(Path cnn, String shape, int samples, String terms) {
    return new Object[] {
      "convert",
      cnn,
      "-o",
      converted(),
      "--shape",
      shape,
      "--samples",
      samples,
      "--terms",
      terms,
      "--json"
    };
  }

  private Path converted() {
    return folder.resolve("converted.onnx");
  }

  private static void assertFewerMultiplications(JsonObject report) {
    assertThat(report.get("multiplications_after").getAsLong())
        .isLessThan(report.get("multiplications_before").getAsLong());
  }

  private static void assertAgrees(Path adderNet, String shape) {
    Tensor input = unseenInput(OnnxReader.read(adderNet), shape);
    for (Tensor output : ConvertedFile.assertAgreesWithOnnxRuntime(adderNet, input)) {
      assertThat(Arrays.stream(Elements.toDoubles(output)).allMatch(Double::isFinite)).isTrue();
    }
  }

  /** Of the kind that calibration makes up, but from another seed. */
  private static Tensor unseenInput(Graph graph, String shape) {
    Input input = graph.inputs().getFirst();
    int[] sizes = Arrays.stream(shape.split("x", -1)).mapToInt(Integer::parseInt).toArray();
    InputSpec spec = InputSpec.of(input.name(), TensorType.of(input.type().element(), sizes));
    return SyntheticImages.dataset(List.of(spec), Preprocessing.DEFAULT, sizes[0], 1)
        .range(0, sizes[0])
        .input();
  }
}
