package org.adderc.tests.onnx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.core.UnsupportedModelException;
import org.adderc.engine.Monitor;
import org.adderc.engine.Session;
import org.adderc.ir.analysis.Verifier;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.op.Op;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.OutsideData;
import org.adderc.ir.testing.TestGraph;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.TensorType;
import org.adderc.onnx.OnnxReader;
import org.adderc.onnx.OnnxWriter;
import org.adderc.passes.Pipeline;
import org.adderc.tests.support.OnnxRuntimePeer;
import org.adderc.tests.support.RandomWeights;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Models from many exporters give what ONNX Runtime gives, as read and as written back. */
class RealModelsTest {
  private static final String BRANCHING = "torch23_silero_vad_conv1d.onnx";

  /** For an axis that a model leaves open. The detectors need a multiple of 32. */
  private static final int OPEN_LENGTH = 64;

  /** ONNX Runtime's Sigmoid gives multiples of 2^-25 near 0, and is off by a few of them. */
  private static final double SIGMOID_RESOLUTION = 0x1p-22;

  private static final Set<String> QUICK = Set.of("light_squeezenet.onnx", "light_shufflenet.onnx");

  /** In noise these detectors find nothing, and their scores are all rounding error around 0. */
  private static final Map<String, Float> CONTRAST =
      Map.of("paddle_ocr_det_v3.onnx", 2f, "torch_yunet_dynamic.onnx", 255f);

  @TempDir Path folder;

  static Stream<String> wild() throws IOException {
    return models("wild").filter(name -> !name.equals(BRANCHING));
  }

  static Stream<String> largeArchitectures() throws IOException {
    return models("light").filter(name -> !QUICK.contains(name));
  }

  static Stream<String> smallArchitectures() throws IOException {
    return models("light").filter(QUICK::contains);
  }

  @ParameterizedTest
  @MethodSource("wild")
  void aTrainedModelAgreesWithOnnxRuntime(String name) {
    check(OutsideData.file("wild/" + name));
  }

  @ParameterizedTest
  @MethodSource("smallArchitectures")
  void anArchitectureAgreesWithOnnxRuntime(String name) {
    Path original = OutsideData.file("light/" + name);
    check(original);
    check(RandomWeights.write(original, folder, 1));
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("largeArchitectures")
  void aLargeArchitectureAgreesWithOnnxRuntime(String name) {
    anArchitectureAgreesWithOnnxRuntime(name);
  }

  @Test
  void aBranchOnAnOpenLengthIsRefusedByName() {
    Path file = OutsideData.file("wild/" + BRANCHING);
    assertThatThrownBy(() -> OnnxReader.read(file))
        .isInstanceOf(UnsupportedModelException.class)
        .hasMessageContainingAll(BRANCHING, "If", "depends on the input");
  }

  private void check(Path file) {
    Graph simplified = Pipeline.simplify(OnnxReader.read(file));
    Tensor[] inputs =
        simplified.inputs().stream().map(input -> sample(input, file)).toArray(Tensor[]::new);
    // The peer's optimiser rounds the weights that it folds to float16, which costs it up to 1%.
    boolean half = inputs[0].type() == ElementType.FLOAT16;
    List<Tensor> expected =
        half ? OnnxRuntimePeer.runUnoptimized(file, inputs) : OnnxRuntimePeer.run(file, inputs);
    boolean quantized =
        simplified.nodes().stream().anyMatch(node -> node.op() instanceof Op.Quantize);
    Agreement agreement = quantized ? Agreement.QUANTIZED : Agreement.CNN;
    try (Backend backend = Pipelines.cpu()) {
      agree(
          agreement,
          List.of(new Session(simplified, backend, Monitor.SILENT).run(inputs)),
          expected);
    }
    Path written = folder.resolve("written.onnx");
    OnnxWriter.write(simplified, written);
    agree(agreement, OnnxRuntimePeer.run(written, inputs), expected);
    Verifier.verifySameSignature(simplified, OnnxReader.read(written));
  }

  /** Scores that are all near 0 are held to the peer's own resolution instead of to their size. */
  private static void agree(Agreement agreement, List<Tensor> actual, List<Tensor> expected) {
    assertThat(actual)
        .map(TensorType::of)
        .isEqualTo(expected.stream().map(TensorType::of).toList());
    for (int output = 0; output < expected.size(); output++) {
      double[] got = Elements.toDoubles(actual.get(output));
      double[] want = Elements.toDoubles(expected.get(output));
      if (!IntStream.range(0, want.length)
          .allMatch(index -> Math.abs(got[index] - want[index]) <= SIGMOID_RESOLUTION)) {
        agreement.check(actual.get(output), expected.get(output));
      }
    }
  }

  private static Tensor sample(Input input, Path file) {
    TensorType type = input.type();
    for (int axis = 0; axis < type.rank(); axis++) {
      if (!type.isFixed(axis)) {
        type = type.withDim(axis, Dim.of(axis == 0 ? 2 : OPEN_LENGTH + 32 * axis));
      }
    }
    Tensor noise = new TestGraph(1).random(type);
    Float contrast = CONTRAST.get(file.getFileName().toString());
    if (contrast != null) {
      drawWriting(noise, contrast);
    }
    return noise;
  }

  /** Lines of dark marks on a light ground. */
  private static void drawWriting(Tensor image, float contrast) {
    int width = image.dimension(3);
    float[] noise = image.floats().clone();
    for (int index = 0; index < noise.length; index++) {
      int row = index / width % image.dimension(2);
      boolean ink = row / 12 % 3 == 1 && noise[row / 4 * width + index % width / 2] > 0;
      image.floats()[index] = ink ? 0 : contrast;
    }
  }

  private static Stream<String> models(String kind) throws IOException {
    try (Stream<Path> files = Files.list(OutsideData.file(kind))) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".onnx"))
          .sorted()
          .toList()
          .stream();
    }
  }
}
