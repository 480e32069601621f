package org.adderc.spark;

import static org.adderc.spark.Example.DATA;
import static org.adderc.spark.Example.LENET;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.adderc.data.Dataset;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Output;
import org.adderc.onnx.OnnxWriter;
import org.adderc.runtime.files.ModelFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SubmitTest {
  private static final String ALL_CLASSES = "a,trouser,c,d,e,f,g,h,bag,j";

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
  void someOfTheClassesAreScoredOnlyIfTheirNamesAreKnown() throws IOException {
    Path images = trousersAndBags("images", Example.TEST);
    Path all = Files.writeString(folder.resolve("all.txt"), ALL_CLASSES);
    Path two = Files.writeString(folder.resolve("two.txt"), "bag,trouser");

    JsonObject json =
        Outcome.of("score", LENET, "--data", images, "--classes", all, "--json").json();

    assertThat(json.get("top1").getAsDouble()).isGreaterThan(0.8);
    assertThat(Outcome.of("score", LENET, "--data", images, "--classes", two).err())
        .contains("List all", "there is no accuracy");
  }

  @Test
  void workersLearnSomeOfTheClassesUnderTheModelsNumbers() throws IOException {
    trousersAndBags("some/train", Example.TRAINING);
    Path data = trousersAndBags("some/test", Example.TEST).getParent();
    Path all = Files.writeString(folder.resolve("all.txt"), ALL_CLASSES);
    Path output = folder.resolve("out.onnx");

    JsonObject json =
        Outcome.of(
                "train",
                LENET,
                "--data",
                data,
                "--classes",
                all,
                "-o",
                output,
                "--no-adder",
                "--epochs=5",
                "--batch=8",
                "--workers=2",
                "--json")
            .json();

    assertThat(json.get("top1_after").getAsDouble()).isGreaterThan(0.8);
  }

  @Test
  void theScoresNeedNotBeTheFirstOutput() {
    Graph lenet = ModelFiles.read(LENET);
    Output early = new Output("early", lenet.nodes().getFirst());
    Path scoresLast = folder.resolve("last.onnx");
    OnnxWriter.write(
        new Graph(lenet.inputs(), List.of(early, lenet.outputs().getFirst()), lenet.metadata()),
        scoresLast);

    assertThat(Outcome.of("score", scoresLast, "--data", DATA, "--json").json().get("top1"))
        .isEqualTo(Outcome.of("score", LENET, "--data", DATA, "--json").json().get("top1"));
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

  private Path trousersAndBags(String name, Dataset data) throws IOException {
    Path images = folder.resolve(name);
    for (int sample = 0; sample < 200; sample++) {
      int label = data.label(sample);
      if (label == 1 || label == 8) {
        Path own = Files.createDirectories(images.resolve(label == 1 ? "trouser" : "bag"));
        Files.write(own.resolve(sample + ".png"), Example.png(data, sample));
      }
    }
    return images;
  }
}
