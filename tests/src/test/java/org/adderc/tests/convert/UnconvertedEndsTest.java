package org.adderc.tests.convert;

import static org.adderc.tests.cli.Outcome.adderc;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.adderc.Adderc;
import org.adderc.Model;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.OutsideData;
import org.adderc.ir.testing.TestGraph;
import org.adderc.ir.type.Elements;
import org.adderc.onnx.OnnxReader;
import org.adderc.tests.support.OnnxRuntimePeer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Exported models whose CNN is followed by operators that stay as they are. */
class UnconvertedEndsTest {
  @TempDir Path folder;

  @Test
  void aRecogniserConvertsUpToItsLstm() {
    check("crnn.onnx", Agreement.CONVERTED, "--all-layers");
  }

  @Test
  void aDetectorConvertsUpToItsSuppression() {
    check("yolo8_nms.onnx", Agreement.EXACT, "--report=" + folder.resolve("page.html"));
  }

  @Test
  void aDetectorIsNotScoredAsAClassifier() {
    Path detector = OutsideData.file("../cases/yolo8_nms.onnx");
    Path data = OutsideData.file("../cases/cat_ship");

    assertThat(adderc("eval", detector, "--data", data).error(1)).contains("one score per class");
  }

  @Test
  void aDetectorIsDistilledWithItsDecoderAndItsSuppressionAsTheyAre() {
    Path detector = OutsideData.file("../cases/yolo8_nms.onnx");
    Path data = OutsideData.file("../cases/cat_ship");
    Path trained = folder.resolve("out.onnx");

    adderc(
            "train",
            detector,
            "--data",
            data,
            "-o",
            trained,
            "--epochs=1",
            "--terms=1",
            "--samples=8")
        .text();

    assertThat(OnnxReader.read(trained).nodes())
        .anyMatch(node -> node.op() instanceof Op.NonMaxSuppression)
        .anyMatch(node -> node.op() instanceof Op.AdderConv)
        .anyMatch(UnconvertedEndsTest::countsUp);
  }

  @Test
  void aModelFromOnnxRuntimesQuantizerRunsAsItDoesThere() {
    agree(OutsideData.file("../cases/kws_qoperator.onnx"), Agreement.QUANTIZED);
  }

  private void check(String name, Agreement agreement, String flag) {
    Path original = OutsideData.file("../cases/" + name);
    Path converted = folder.resolve(name);
    agree(original, Agreement.CNN);

    adderc("convert", original, "-o", converted, "--samples", 16, flag).text();

    assertThat(adderc("inspect", converted, "--json").json().get("adder_layers").getAsInt())
        .isPositive();
    agree(converted, agreement);
  }

  /** The decoder weighs 16 bins by their numbers. */
  private static boolean countsUp(Node node) {
    return node.op() instanceof Op.Conv
        && Arrays.equals(
            Elements.toDoubles(node.constant(1)),
            IntStream.range(0, 16).asDoubleStream().toArray());
  }

  private static void agree(Path file, Agreement agreement) {
    Tensor input = new TestGraph(1).randomInputs(OnnxReader.read(file))[0];
    Tensor expected = OnnxRuntimePeer.run(file, input).getFirst();
    try (Model model = Adderc.load(file)) {
      assertThat(expected.size()).isPositive();
      agreement.check(model.run(input), expected);
    }
  }
}
