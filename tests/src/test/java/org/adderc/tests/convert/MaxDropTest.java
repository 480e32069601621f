package org.adderc.tests.convert;

import static org.adderc.tests.cli.Examples.FASHION;
import static org.adderc.tests.cli.Examples.LENET;
import static org.adderc.tests.cli.Outcome.adderc;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.adderc.ir.testing.OutsideData;
import org.adderc.tests.cli.Outcome;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MaxDropTest {
  private static final String TRAINING_IMAGES = "train-images-idx3-ubyte.gz";
  private static final String TRAINING_LABELS = "train-labels-idx1-ubyte.gz";

  @TempDir Path folder;

  @Test
  void aLimitKeepsSomeLayersAndTheTestSplitHasNoSay() throws IOException {
    JsonObject whole = lenet(FASHION).json();
    assertThat(points(whole)).isGreaterThan(5);
    assertThat(whole.get("warnings").toString()).contains("--max-drop", "--keep", "--epochs");

    JsonObject limited = lenet(FASHION, "--max-drop", 4).json();
    assertThat(points(limited)).isLessThan(4.5);
    assertThat(limited.get("layers_converted").getAsInt()).isBetween(1, 4);
    assertThat(limited.get("layers").toString()).contains("over --max-drop");

    JsonObject noTestSplit = lenet(only(TRAINING_IMAGES, TRAINING_LABELS), "--max-drop", 4).json();
    assertThat(noTestSplit.get("layers")).isEqualTo(limited.get("layers"));
  }

  @Test
  void withoutLabelsAnyDisagreementIsALoss() throws IOException {
    JsonObject json = lenet(only(TRAINING_IMAGES), "--max-drop", 0, "--bits", 8).json();
    assertThat(json.get("layers_converted").getAsInt()).isZero();
    assertThat(json.get("multiplications_after")).isEqualTo(json.get("multiplications_before"));
    assertThat(json.get("warnings").toString()).contains("the model stays a CNN");
  }

  @Test
  void labelsInAnotherNumberingDoNotVoidTheLimit() throws IOException {
    Path data = only(TRAINING_IMAGES);
    byte[] labels;
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(FASHION.resolve(TRAINING_LABELS)))) {
      labels = in.readAllBytes();
    }
    for (int at = 8; at < labels.length; at++) {
      labels[at] = (byte) ((labels[at] + 1) % 10);
    }
    Files.write(data.resolve("train-labels-idx1-ubyte"), labels);

    JsonObject json = lenet(data, "--max-drop", 2).json();

    assertThat(json.get("layers_kept").getAsInt()).isPositive();
    assertThat(json.get("warnings").toString()).contains("disagreement with the CNN");
  }

  @Test
  void aGenerousLimitConvertsEverything() {
    assertThat(lenet(FASHION, "--max-drop", "100%").json().get("layers_kept").getAsInt()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"-1", "101", "NaN", "two", "1,5"})
  void aLimitThatIsNoNumberOfPointsIsWrongUsage(String points) {
    assertThat(lenet(FASHION, "--max-drop=" + points).error(2)).contains("0 to 100");
  }

  @Test
  void aLimitThatCannotBeKeptToIsRefused() {
    assertThat(adderc("convert", LENET, "--max-drop", 2).error(2)).contains("--data");
    assertThat(lenet(FASHION, "--max-drop", 2, "--epochs", 1, "--recipe", "paper").error(1))
        .contains("--max-drop", "--keep");
  }

  @Test
  void termsMeetALimitBeforeAnyLayerIsKept() {
    JsonObject json =
        convert(LENET, FASHION, "--all-layers", "--samples", 256, "--max-drop", 2).json();

    assertThat(points(json)).isLessThan(2.5);
    assertThat(json.get("layers_kept").getAsInt()).isZero();
    assertThat(json.get("terms").getAsDouble()).isGreaterThan(1);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "wild/cntk_mnist_op7, mnist, 0, 1, 0",
    "wild/keras2onnx_mnist_nhwc, mnist, 0, 1, 0",
    "wild/torch20_mnist, mnist, 0.1307, 0.3081, 0",
    "wild/torch29_mnist_external, mnist, 0.1307, 0.3081, 0",
    "wild/torch112_fashion_mlp, fashion, 0, 1, 0",
    "wild/tf2onnx_cifar10_resnet8_fp16, cifar10, 0, 0.00392156862745, 0",
    "models/resnet20_cifar10, cifar10, '0.485,0.456,0.406', '0.229,0.224,0.225', 0.98"
  })
  void publishedClassifiersKeepToTwoPoints(
      String name, String dataSet, String mean, String std, double leastShareSaved) {
    Path data =
        dataSet.equals("fashion")
            ? OutsideData.systemPackage(
                "dataset-fashion-mnist", "/usr/share/datasets/fashion-mnist")
            : OutsideData.file(dataSet);
    Path model = OutsideData.file(name + ".onnx");
    JsonObject json = convert(model, data, "--max-drop", 2, "--mean", mean, "--std", std).json();

    double left =
        json.get("multiplications_after").getAsDouble()
            / json.get("multiplications_before").getAsDouble();
    System.out.printf("%s: %.2f points, %.1f%% saved%n", name, points(json), 100 * (1 - left));
    assertThat(points(json)).isLessThanOrEqualTo(2.5);
    assertThat(1 - left).isGreaterThanOrEqualTo(leastShareSaved);
  }

  /**
   * Every layer, with one term and on few samples, which loses enough accuracy for a limit to
   * matter.
   */
  private Outcome lenet(Path data, Object... flags) {
    List<Object> all = new ArrayList<>(List.of("--all-layers", "--samples", 64, "--terms", 1));
    all.addAll(List.of(flags));
    return convert(LENET, data, all.toArray());
  }

  private Outcome convert(Path model, Path data, Object... flags) {
    List<Object> words = new ArrayList<>(List.of("convert", model, "--data", data, "--json", "-q"));
    words.addAll(List.of("-o", folder.resolve("out.onnx")));
    words.addAll(List.of(flags));
    return adderc(words.toArray());
  }

  private Path only(String... files) throws IOException {
    Path data = Files.createDirectory(folder.resolve("data"));
    for (String file : files) {
      Files.copy(FASHION.resolve(file), data.resolve(file));
    }
    return data;
  }

  private static double points(JsonObject json) {
    return 100 * (json.get("top1_before").getAsDouble() - json.get("top1_after").getAsDouble());
  }
}
