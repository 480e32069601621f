package org.adderc.tests.convert;

import static org.adderc.tests.cli.Outcome.adderc;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.adderc.core.Tensor;
import org.adderc.data.DataSource;
import org.adderc.data.InputSpec;
import org.adderc.data.Preprocessing;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.testing.OutsideData;
import org.adderc.onnx.OnnxReader;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The product's main job, on a ResNet-20 that scores 91.73% on CIFAR-10. */
@Tag("slow")
class ResNetConversionTest {
  private final Path cnn = OutsideData.file("models/resnet20_cifar10.onnx");
  private final Path cifar = OutsideData.file("cifar10");
  private final Path adderNet;

  ResNetConversionTest(@TempDir Path folder) {
    adderNet = folder.resolve("resnet20.adder.onnx");
  }

  @Test
  void byDefaultItLosesAboutAPointInAFileThatOnnxRuntimeRuns() {
    JsonObject report = convert("--data", cifar);

    assertThat(report.get("layers_converted").getAsInt()).isEqualTo(18);
    assertThat(report.get("evaluated_samples").getAsInt()).isEqualTo(10_000);
    assertThat(report.get("top1_after").getAsDouble()).isGreaterThanOrEqualTo(0.9053);
    assertThat(report.get("terms").getAsDouble()).isLessThanOrEqualTo(2.5);
    ConvertedFile.assertAgreesWithOnnxRuntime(adderNet, testImages(4));
  }

  @ParameterizedTest
  @CsvSource({"1, 0.865", "2, 0.905", "3, 0.913"})
  void eachTermBringsItNearer(int terms, double least) {
    assertThat(convert("--data", cifar, "--terms", terms).get("top1_after").getAsDouble())
        .isGreaterThanOrEqualTo(least);
  }

  @Test
  void withNoDataItStillScoresOver90Percent() {
    convert();

    JsonObject score = adderc("eval", adderNet, "--data", cifar, "--json").json();
    assertThat(score.get("top1").getAsDouble()).isGreaterThanOrEqualTo(0.905);
  }

  private JsonObject convert(Object... flags) {
    Stream<Object> command =
        Stream.of(
            "convert",
            cnn,
            "-o",
            adderNet,
            "--mean=0.485,0.456,0.406",
            "--std=0.229,0.224,0.225",
            "--json");
    return adderc(Stream.concat(command, Stream.of(flags)).toArray()).json();
  }

  private Tensor testImages(int count) {
    Graph graph = OnnxReader.read(adderNet);
    List<InputSpec> inputs = InputSpec.of(graph.inputs());
    Preprocessing stored = Preprocessing.fromProperties(graph.metadata().properties());
    return DataSource.open(cifar).evaluation(inputs, stored).range(0, count).input();
  }
}
