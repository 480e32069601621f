package org.adderc.tests.cli;

import static org.adderc.tests.cli.Outcome.adderc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.adderc.core.Tensor;
import org.adderc.data.Npy;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.testing.OutsideData;
import org.adderc.ir.type.Dim;
import org.adderc.onnx.OnnxWriter;
import org.adderc.runtime.files.ModelFiles;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunCommandTest {
  @TempDir Path folder;
  private Path model;
  private Path red;

  @BeforeEach
  void writeFiles() throws IOException {
    model = ColourModel.write(folder.resolve("colour.onnx"));
    red = ColourModel.image(folder.resolve("red.png"), Color.RED);
  }

  @Test
  void anImageGetsItsTopClassesWithTheirSoftmax() throws IOException {
    Path names = Files.writeString(folder.resolve("names.txt"), "red\ngreen\nblue\n");

    // The logits are 2, 0 and 0: e² / (e² + 2) and 1 / (e² + 2).
    assertThat(adderc("run", model, red, "--classes", names, "--top=2", "--std=0.5").text().lines())
        .containsExactly(red.toString(), "  78.70%  red (class 0)", "  10.65%  green (class 1)");
  }

  @Test
  void jsonHoldsTheClassesOfEachImage() throws IOException {
    Path blue = ColourModel.image(folder.resolve("blue.png"), Color.BLUE);

    JsonObject json = adderc("run", model, red, blue, "--json").json();

    assertThat(json.getAsJsonArray("results"))
        .map(
            result -> result.getAsJsonObject().getAsJsonArray("top").get(0).getAsJsonArray().get(0))
        .map(best -> best.getAsJsonObject().get("class").getAsInt())
        .containsExactly(0, 2);
  }

  @Test
  void severalImagesAreSavedAsOneBatch() throws IOException {
    Path blue = ColourModel.image(folder.resolve("blue.png"), Color.BLUE);

    assertScores(scores(red, blue), 1, 0, 0, 0, 0, 1);
  }

  @Test
  void meanAndStdApplyToPixelsBetweenZeroAndOne() {
    assertScores(scores(red, "--mean", "0.5,0,0.25", "--std", "0.5"), 1, 0, -0.5f);
  }

  @Test
  void bgrSwapsTheChannels() {
    assertScores(scores(red, "--bgr"), 0, 0, 1);
  }

  @Test
  void aPixelRangeOf255ScalesTheMeanToo() {
    assertScores(scores(red, "--pixel-range", 255, "--mean", 100), 155, -100, -100);
  }

  @Test
  void aCentreCropKeepsOnlyTheMiddleAndLeavesTheNextArgumentAlone() throws IOException {
    Path flag = ColourModel.image(folder.resolve("flag.png"), Color.RED, Color.GREEN, Color.BLUE);

    assertScores(scores("--center-crop", flag), 0, 1, 0);
    assertScores(scores("--center-crop", ColourModel.SIDE, flag), 0, 1, 0);
    assertScores(scores("--center-crop=" + ColourModel.SIDE, flag), 0, 1, 0);
    assertThat(scores(flag)[1]).isCloseTo(1 / 3f, within(0.05f));
  }

  /** The image fills half of the input, and the padding's level is 114 or 51 of 255. */
  @Test
  void aLetterboxPadsTheImageAndLeavesTheNextArgumentAlone() throws IOException {
    Path wide = ColourModel.image(folder.resolve("wide.png"), Color.RED, Color.RED);
    float usual = 114 / 255f / 2;

    assertScores(scores("--letterbox", wide), 0.5f + usual, usual, usual);
    assertScores(scores("--letterbox", "top-left", wide, "--letterbox-fill", 51), 0.6f, 0.1f, 0.1f);
  }

  @Test
  void aLetterboxThatMakesNoSenseIsWrongUsage() {
    assertThat(adderc("run", model, red, "--letterbox", "--center-crop").error(2))
        .contains("choose one");
    assertThat(adderc("run", model, red, "--letterbox-fill", 0).error(2)).contains("needs");
    assertThat(adderc("run", model, red, "--letterbox", "--letterbox-fill", 256).error(2))
        .contains("0 to 255");
    assertThat(adderc("run", model, red, "--letterbox", "bottom-right").error(2))
        .contains("top-left");
  }

  @Test
  void floatArraysAreFedAsTheyAre() {
    float[] values = new float[3 * 4 * 4];
    Arrays.fill(values, 16, 32, 7);
    Path array = folder.resolve("input.npy");
    Npy.write(Tensor.of(values, 1, 3, 4, 4), array);

    assertScores(scores(array, "--mean", 0.5), 0, 7, 0);
  }

  @Test
  void severalOutputsNeedAnArchiveWhichHoldsThemByName() throws IOException {
    Path twoOutputs = ColourModel.write(folder.resolve("two.onnx"), Dim.of(4), true);
    Path archive = folder.resolve("out.npz");

    assertThat(adderc("run", twoOutputs, red, "-o", folder.resolve("out.npy")).error(1))
        .contains("2 outputs", ".npz");
    adderc("run", twoOutputs, red, "-o", archive).text();

    try (ZipFile zip = new ZipFile(archive.toFile())) {
      assertThat(zip.stream().map(ZipEntry::getName)).containsExactly("scores.npy", "pixels.npy");
    }
  }

  @Test
  void theClassesComeFromTheScoresWhereverTheyAre() throws IOException {
    Path blue = ColourModel.image(folder.resolve("blue.png"), Color.BLUE);
    Graph scoresFirst =
        ModelFiles.read(ColourModel.write(folder.resolve("two.onnx"), Dim.of(4), true));
    Path scoresLast = folder.resolve("last.onnx");
    OnnxWriter.write(
        new Graph(scoresFirst.inputs(), scoresFirst.outputs().reversed(), scoresFirst.metadata()),
        scoresLast);

    assertThat(adderc("run", scoresLast, blue, "--top", 1).text()).contains("class 2");
  }

  @Test
  void aDetectorGetsASummaryOfEachOutputAndNoClasses() {
    Path detector = OutsideData.file("wild/torch_yunet_dynamic.onnx");

    assertThat(adderc("run", detector, red, "--shape=1x3x64x64").text())
        .containsPattern("cls_8 +float32\\[1x64x1]")
        .doesNotContain("class ");
  }

  @Test
  void anInputIsNeverOverwritten() {
    Path array = folder.resolve("input.npy");
    Npy.write(Tensor.of(new float[48], 1, 3, 4, 4), array);

    assertThat(adderc("run", model, array, "-o", array).error(1)).contains("also an input");
    assertThat(Npy.read(array).shape()).containsExactly(1, 3, 4, 4);
  }

  private float[] scores(Object... args) {
    Path output = folder.resolve("scores.npy");
    adderc(Stream.concat(Stream.of("run", model, "-o", output), Stream.of(args)).toArray()).text();
    return Npy.read(output).floats();
  }

  private static void assertScores(float[] actual, float... expected) {
    assertThat(actual).containsExactly(expected, within(1e-3f));
  }
}
