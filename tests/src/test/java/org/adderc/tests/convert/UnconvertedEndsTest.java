package org.adderc.tests.convert;

import static org.adderc.tests.cli.Outcome.adderc;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.adderc.Adderc;
import org.adderc.Model;
import org.adderc.core.Tensor;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.OutsideData;
import org.adderc.ir.testing.TestGraph;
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
  void aDetectorIsNeitherScoredNorTrainedAsAClassifier() {
    Path detector = OutsideData.file("../cases/yolo8_nms.onnx");
    Path data = OutsideData.file("../cases/cat_ship");

    assertThat(adderc("eval", detector, "--data", data).error(1)).contains("one score per class");
    assertThat(adderc("train", detector, "--data", data, "-o", folder.resolve("out.onnx")).error(1))
        .contains("only classifiers", "NonMaxSuppression");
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

  private static void agree(Path file, Agreement agreement) {
    Tensor input = new TestGraph(1).randomInputs(OnnxReader.read(file))[0];
    Tensor expected = OnnxRuntimePeer.run(file, input).getFirst();
    try (Model model = Adderc.load(file)) {
      assertThat(expected.size()).isPositive();
      agreement.check(model.run(input), expected);
    }
  }
}
