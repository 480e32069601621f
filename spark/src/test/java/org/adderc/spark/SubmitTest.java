package org.adderc.spark;

import static org.adderc.spark.Example.DATA;
import static org.adderc.spark.Example.LENET;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SubmitTest {
  @TempDir private Path folder;

  @Test
  void aFolderOfImagesIsScoredIntoATableThatIsNeverReplaced() throws IOException {
    Path images = Files.createDirectories(folder.resolve("images/inner")).getParent();
    Files.write(images.resolve("inner/a.png"), Example.png(Example.TEST, 0));
    Files.writeString(images.resolve("notes.txt"), "no image");
    Path table = folder.resolve("table");
    Object[] command = {
      "score",
      LENET,
      "--data",
      images,
      "--format=binaryFile",
      "--keep-invalid",
      "-o",
      table,
      "--json"
    };

    JsonObject json = Outcome.of(command).json();

    assertThat(json.get("samples").getAsInt()).isEqualTo(1);
    assertThat(json.get("invalid").getAsInt()).isEqualTo(1);
    assertThat(LocalSpark.session().read().parquet(table.toString()).columns())
        .contains("path", "prediction", "error")
        .doesNotContain("content");
    assertThat(Outcome.of(command).error(1)).contains("already exists");
    assertThat(
            Outcome.of(
                    "score",
                    LENET,
                    "--data",
                    images,
                    "--format=binaryFile",
                    "-o",
                    folder.resolve("other"))
                .error(1))
        .contains("notes.txt");
    assertThat(Outcome.of("score", LENET, "--data", images, "--format=binaryFile").error(2))
        .contains("no labels");
  }

  @Test
  void labelsAreCheckedAsEvalChecksThem() {
    String table = folder.resolve("table").toString();
    LocalSpark.session()
        .range(30)
        .selectExpr("array_repeat(0f, 784) as content", "id % 10 as label", "id as far")
        .write()
        .parquet(table);

    assertThat(Outcome.of("score", LENET, "--data", table, "--format=parquet").err())
        .contains("preprocessing is probably wrong");
    assertThat(
            Outcome.of("score", LENET, "--data", table, "--format=parquet", "--label-col=far")
                .error(1))
        .contains("label 29", "0 to 9");
  }

  @Test
  void layersThatTheWorkersConvertGetTheTermsThatWereAskedFor() {
    Path output = folder.resolve("out.onnx");
    String table = folder.resolve("table").toString();
    LocalSpark.session()
        .range(128)
        .selectExpr("array_repeat(id / 128, 784) as content", "id % 10 as label")
        .write()
        .parquet(table);

    Outcome.of(
            "train",
            LENET,
            "--data",
            table,
            "--format=parquet",
            "-o",
            output,
            "--recipe=paper",
            "--terms=2",
            "--epochs=1",
            "--json")
        .json();

    assertThat(Example.termsOf(output)).containsExactly(2, 2, 2);
  }

  @Test
  void mistakesGetOneClearError() {
    Path output = folder.resolve("out.onnx");

    assertThat(Outcome.of().error(2)).contains("--help");
    assertThat(Outcome.of("score", LENET, "--data", "nosuch:///x", "--format=parquet").error(1))
        .contains("nosuch");
    assertThat(Outcome.of("score", "none.onnx", "--data", DATA).error(1)).contains("none.onnx");
    assertThat(
            Outcome.of("score", LENET, "--data", folder.resolve("none"), "--format=parquet")
                .error(1))
        .contains("does not exist");
    assertThat(Outcome.of("score", LENET, "--data", DATA, "--label-col=y").error(2))
        .contains("--format");
    assertThat(Outcome.of("score", LENET, "--data", DATA, "--device=reference").error(1))
        .contains("CPUs");
    assertThat(Outcome.of("train", LENET, "--data", DATA, "-o", LENET).error(1))
        .contains("also an input");
    assertThat(Outcome.of("train", LENET, "--data", DATA, "-o", output, "--batch=3").error(1))
        .contains("raise --batch");
    assertThat(Outcome.of("train", LENET, "--data", DATA, "-o", output, "--workers=0").error(2))
        .contains("--workers");
    assertThat(folder).isEmptyDirectory();
  }
}
