package org.adderc.tests.cli;

import static org.adderc.tests.cli.Outcome.adderc;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import org.adderc.Adderc;
import org.adderc.Model;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.TestGraph;
import org.adderc.onnx.OnnxReader;
import org.adderc.passes.Pipeline;
import org.adderc.passes.quantize.QuantizedLayer;
import org.adderc.tests.support.OnnxRuntimePeer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuantizeCommandTest {
  @TempDir static Path folder;
  private static Path adderNet;

  @BeforeAll
  static void convertTheExample() {
    adderNet = folder.resolve("lenet.onnx");
    adderc("convert", Examples.LENET, "--data", Examples.FASHION, "--samples=256", "-o", adderNet)
        .text();
  }

  @ParameterizedTest
  @CsvSource({"8, 0.005", "4, 0.03"})
  void theFileScoresWhatIsReportedAndOnnxRuntimeAgrees(int bits, double allowedLoss) {
    JsonObject json =
        adderc(
                "quantize",
                adderNet,
                "--data",
                Examples.FASHION,
                "--samples=256",
                "--bits",
                bits,
                "--json")
            .json();

    Path file = folder.resolve("lenet.int" + bits + ".onnx");
    double after = json.get("top1_after").getAsDouble();
    assertThat(json.get("output").getAsString()).isEqualTo(file.toString());
    assertThat(after).isGreaterThan(json.get("top1_before").getAsDouble() - allowedLoss);
    assertThat(
            adderc("eval", file, "--data", Examples.FASHION, "--json")
                .json()
                .get("top1")
                .getAsDouble())
        .isEqualTo(after);
    assertThat(widths(file)).containsExactly(bits, bits, bits);
    Tensor images = new TestGraph(1).uniform(0, 1, 3, 1, 28, 28);
    try (Model model = Adderc.load(file)) {
      Agreement.QUANTIZED.check(model.run(images), OnnxRuntimePeer.run(file, images).getFirst());
    }
  }

  @Test
  void convertQuantizesToo() {
    Path file = folder.resolve("converted.onnx");
    assertThat(adderc("convert", Examples.LENET, "--samples=32", "--bits=6", "-o", file).text())
        .contains("Quantized the adder layers to 6 bits.");
    assertThat(widths(file)).containsExactly(6, 6, 6);
  }

  @Test
  void withNoDataItWarnsAndTheThreadsDoNotChangeTheFile() {
    Path one = folder.resolve("one.onnx");
    Path two = folder.resolve("two.onnx");

    Outcome outcome = adderc("quantize", adderNet, "--samples=32", "--threads=1", "-o", one);
    adderc("quantize", adderNet, "--samples=32", "--threads=2", "-o", two).text();

    assertThat(outcome.err()).contains("warning: ", "synthetic");
    assertThat(outcome.text())
        .contains(
            "Quantized 3 layers to 8 bits, on 32 synthetic samples.",
            "differs from the float model's");
    assertThat(two).hasSameBinaryContentAs(one);
  }

  @Test
  void whatCannotBeQuantizedIsRefusedWithTheRemedy() {
    Path done = folder.resolve("done.onnx");
    Path never = folder.resolve("never.onnx");
    adderc("quantize", adderNet, "--samples=8", "--bits=5", "-o", done).text();

    assertThat(adderc("quantize", done, "-o", never).error(1))
        .contains("done.onnx is already quantized to 5 bits");
    assertThat(adderc("quantize", Examples.LENET, "-o", never).error(1))
        .contains("has no adder layer", "`adderc convert` with --bits");
    assertThat(adderc("quantize", adderNet, "--bits=3", "-o", never).error(2))
        .contains("'3' is not a width from 4 to 8");
    assertThat(adderc("quantize", adderNet, "-o", adderNet).error(1)).contains("also an input");
    assertThat(never).doesNotExist();
  }

  private static List<Integer> widths(Path file) {
    Graph graph = Pipeline.simplify(OnnxReader.read(file));
    return QuantizedLayer.allOf(graph).stream().map(layer -> layer.grid().bits()).toList();
  }
}
