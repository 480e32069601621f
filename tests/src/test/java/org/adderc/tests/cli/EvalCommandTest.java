package org.adderc.tests.cli;

import static org.adderc.tests.cli.Outcome.adderc;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.adderc.ir.type.Dim;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvalCommandTest {
  @TempDir Path folder;
  private Path model;
  private Path data;

  @BeforeEach
  void writeThreeRightImagesAndOneWrong() throws IOException {
    model = ColourModel.write(folder.resolve("colour.onnx"));
    data = folder.resolve("data");
    ColourModel.image(data.resolve("0-red/a.png"), Color.RED);
    ColourModel.image(data.resolve("1-green/a.png"), Color.GREEN);
    ColourModel.image(data.resolve("2-blue/a.png"), Color.BLUE);
    ColourModel.image(data.resolve("2-blue/b.png"), Color.RED);
  }

  @Test
  void accuracyIsAPercentageForPeople() {
    assertThat(adderc("eval", model, "--data", data).text().lines())
        .containsExactly("Top-1 accuracy: 75.00% (3 of 4)");
  }

  @Test
  void accuracyIsAFractionInJson() {
    JsonObject json = adderc("eval", model, "--data", data, "--json").json();

    assertThat(json.get("top1").getAsDouble()).isEqualTo(0.75);
    assertThat(json.get("top5").getAsDouble()).isEqualTo(1);
    assertThat(json.get("samples").getAsInt()).isEqualTo(4);
  }

  @Test
  void aLimitTakesTheFirstSamples() {
    assertThat(adderc("eval", model, "--data", data, "--limit", 3).text()).contains("(3 of 3)");
    assertThat(adderc("eval", model, "--data", data, "--limit", 9).text()).contains("(3 of 4)");
  }

  @Test
  void imagesWithoutLabelsAreRefused() {
    assertThat(adderc("eval", model, "--data", data.resolve("2-blue")).error(1))
        .contains("2-blue", "no labels");
  }

  @Test
  void aLimitThatLeavesClassesOutBringsAWarning() {
    assertThat(adderc("eval", model, "--data", data, "--limit", 2).err())
        .contains("2 of the data's 3");
    assertThat(adderc("eval", model, "--data", data, "--limit", 3).err()).doesNotContain("warning");
  }

  @Test
  void someOfTheClassesAreScoredOnlyIfTheirNamesAreKnown() throws IOException {
    Path some = folder.resolve("some");
    ColourModel.image(some.resolve("blue/a.png"), Color.BLUE);
    ColourModel.image(some.resolve("green/a.png"), Color.GREEN);
    Path names = Files.writeString(folder.resolve("names.txt"), "red\ngreen\nblue\n");

    assertThat(adderc("eval", model, "--data", some).error(1))
        .contains("2 classes", "3", "--classes");
    assertThat(adderc("eval", model, "--data", some, "--classes", names).text())
        .contains("(2 of 2)");

    Files.writeString(names, "blue\ngreen\n");
    assertThat(adderc("eval", model, "--data", some, "--classes", names).error(1))
        .contains("List all");
  }

  @Test
  void aSizeThatIsBeyondTheLimitNamesTheModel() {
    Path open = ColourModel.write(folder.resolve("open.onnx"), Dim.UNKNOWN, false);

    assertThat(adderc("eval", open, "--data", data, "--shape", "1x3x30000x30000").error(1))
        .contains("open.onnx", "--shape", "beyond the limit");
  }
}
