package org.adderc.tests.cli;

import static org.adderc.tests.cli.Outcome.adderc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.adderc.engine.ModelProperties;
import org.adderc.ir.testing.OutsideData;
import org.adderc.onnx.OnnxReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Folders and models in the shapes that people have them in. The scores are ONNX Runtime's. */
class DataAsItComesTest {
  private static final String RESNET = "../data/models/resnet20_cifar10.onnx";

  @TempDir Path folder;

  /** The expected scores are of lossless pictures, and only Tiny ImageNet's are JPEG files. */
  @ParameterizedTest
  @CsvSource({"nested, 36, 40, 0", "tiny, 36, 40, 2", "kaggle, 76, 80, 0"})
  void theLabelsAreFoundInEachLayout(String data, int correct, int samples, int slack) {
    JsonObject json = run("eval", RESNET, data).json();

    assertThat(json.get("correct").getAsInt()).isCloseTo(correct, within(slack));
    assertThat(json.get("samples").getAsInt()).isEqualTo(samples);
  }

  @Test
  void twoOfTenClassesNeedTheList() {
    Outcome named = run("eval", RESNET, "cat_ship", "--classes", file("cifar_classes.txt"));

    assertThat(named.json().get("correct").getAsInt()).isEqualTo(53);
    assertThat(run("eval", RESNET, "cat_ship").error(1)).contains("2 classes", "10", "--classes");
  }

  @Test
  void scoresMayFollowTheNumberOfTheBestClass() {
    assertThat(run("eval", "argmax_first.onnx", "nested").json().get("correct").getAsInt())
        .isEqualTo(36);
  }

  @Test
  void aSingleSigmoidIsScoredAndKeptToALimit() {
    JsonObject json =
        run(
                "convert",
                "binary_sigmoid.onnx",
                "cat_ship",
                "-o",
                output(),
                "--max-drop=5",
                "--samples=16")
            .json();

    assertThat(json.get("top1_before").getAsDouble()).isEqualTo(1);
    assertThat(json.get("top1_after").getAsDouble()).isGreaterThanOrEqualTo(0.95);
    assertThat(json.get("layers_converted").getAsInt()).isPositive();
  }

  @Test
  void aModelThatWasGivenAShapeScoresTheSameWithoutIt() {
    JsonObject converted =
        run(
                "convert",
                "resnet20_open.onnx",
                "big",
                "-o",
                output(),
                "--shape=1x3x32x32",
                "--terms=1",
                "--samples=16")
            .json();

    assertThat(adderc("eval", output(), "--data", file("big"), "--json").json().get("top1"))
        .isEqualTo(converted.get("top1_after"));
  }

  @Test
  void masksAreNeitherSamplesNorAClass() {
    JsonObject json = run("convert", "unet_pad.onnx", "seg", "-o", output(), "--terms=1").json();

    assertThat(json.get("samples").getAsInt()).isEqualTo(26);
    assertThat(ModelProperties.classNames(OnnxReader.read(output()))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"convert", "train"})
  void aSizeThatTheFirstImageSetIsNamedAsTheCause(String command) {
    assertThat(run(command, "unet_plain.onnx", "mixed", "-o", output()).error(1))
        .contains("0000.jpg", "first image", "--shape");
  }

  private Path output() {
    return folder.resolve("out.onnx");
  }

  private static Outcome run(String command, String model, String data, Object... flags) {
    Stream<Object> start =
        Stream.of(
            command,
            file(model),
            "--data",
            file(data),
            "--json",
            "--mean=0.485,0.456,0.406",
            "--std=0.229,0.224,0.225");
    return adderc(Stream.concat(start, Stream.of(flags)).toArray());
  }

  private static Path file(String name) {
    return OutsideData.file("../cases/" + name);
  }
}
