package org.adderc.tests.cli;

import static org.adderc.tests.cli.Outcome.adderc;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.adderc.Adderc;
import org.adderc.Model;
import org.adderc.engine.ModelProperties;
import org.adderc.ir.type.Dim;
import org.adderc.onnx.OnnxReader;
import org.adderc.passes.Pipeline;
import org.adderc.passes.quantize.QuantizedLayer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands that write a model put into it, and what they leave alone. */
class WrittenModelTest {
  private static final List<String> FOLDERS = List.of("0-red", "1-green", "2-blue");
  private static final List<Color> COLOURS = List.of(Color.RED, Color.GREEN, Color.BLUE);

  @TempDir Path folder;
  private Path cnn;
  private Path data;
  private Path output;

  @BeforeEach
  void writeAModelAndItsData() throws IOException {
    cnn = ColourModel.write(folder.resolve("cnn.onnx"));
    data = images("data", FOLDERS);
    output = folder.resolve("out.onnx");
  }

  @ParameterizedTest
  @ValueSource(strings = {"convert", "train", "quantize"})
  void aFileOfTheDataIsNeverOverwritten(String command) throws IOException {
    Path image = data.resolve("0-red/0.png");
    byte[] before = Files.readAllBytes(image);

    assertThat(adderc(command, cnn, "--data", data, "-o", image).error(1))
        .contains(image.toString(), "other than a model");
    assertThat(image).hasBinaryContent(before);
  }

  @Test
  void anEmptyFileAndAnEarlierModelAreReplacedUnderAnyName() throws IOException {
    output = Files.createFile(folder.resolve("model.bin"));

    run("convert", cnn, "--all-layers").text();
    run("convert", cnn, "--all-layers --bits 5").text();

    assertThat(widths()).containsExactly(5);
  }

  @Test
  void theDatasClassesNameTheOutputsOnlyIfThereAreAsMany() throws IOException {
    run("convert", cnn, "--all-layers").text();
    assertThat(storedNames()).isEqualTo(FOLDERS);

    data = images("photos", List.of("holiday", "work"));
    run("convert", cnn, "--all-layers").text();
    assertThat(storedNames()).isEmpty();
  }

  @Test
  void storedClassNamesLastUntilTheModelIsTrainedFromScratch() throws IOException {
    List<String> names = List.of("rouge", "vert", "bleu");
    Path classes = Files.write(folder.resolve("names.txt"), names);
    Path named = folder.resolve("named.onnx");
    adderc("convert", cnn, "--all-layers", "--data", data, "--classes", classes, "-o", named)
        .text();

    run("quantize", named, "--bits 8").text();
    assertThat(storedNames()).isEqualTo(names);
    run("train", named, "--recipe paper --epochs 1").text();
    assertThat(storedNames()).isEqualTo(names);
    run("train", named, "--from-scratch --epochs 1").text();
    assertThat(storedNames()).isEqualTo(FOLDERS);
  }

  @Test
  void aListThatDoesNotNameEachOutputIsNotStored() throws IOException {
    Path classes = Files.write(folder.resolve("names.txt"), List.of("vert", "bleu"));

    assertThat(run("convert", cnn, "--all-layers --classes " + classes).err())
        .contains("not stored");
    assertThat(storedNames()).isEqualTo(FOLDERS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"convert", "train"})
  void someOfTheClassesAreScoredOnlyIfTheirNamesAreKnown(String command) throws IOException {
    data = folder.resolve("some");
    for (String file : List.of("0.png", "1.png")) {
      ColourModel.image(data.resolve("blue").resolve(file), Color.BLUE);
      ColourModel.image(data.resolve("green").resolve(file), Color.GREEN);
    }
    Path classes = Files.write(folder.resolve("names.txt"), List.of("red", "green", "blue"));
    String flags = "--all-layers --epochs 1 --json";

    JsonObject unnamed = run(command, cnn, flags).json();
    JsonObject named = run(command, cnn, flags + " --classes " + classes).json();

    assertThat(unnamed.keySet()).doesNotContain("top1_before", "top1_after");
    assertThat(unnamed.get("warnings").toString()).contains("--classes");
    assertThat(named.get("top1_before").getAsDouble()).isEqualTo(1);
  }

  @Test
  void aReportNamesSomeOfTheClassesAsTheDataDoes() throws IOException {
    data = images("some", List.of("blue", "green"));
    Path classes = Files.write(folder.resolve("names.txt"), List.of("red", "green", "blue"));
    Path page = folder.resolve("page.html");

    run("convert", cnn, "--all-layers --classes " + classes + " --report " + page).text();

    assertThat(page).content().contains("blue</li>", "green</li>").doesNotContain(">red</li>");
  }

  @Test
  void classesThatAreLearntAnewAreStoredAndHaveNoAccuracyBefore() throws IOException {
    data = images("photos", List.of("holiday", "work"));

    JsonObject json = run("train", cnn, "--no-adder --epochs 1 --json").json();

    assertThat(json.keySet()).contains("top1_after").doesNotContain("top1_before");
    assertThat(storedNames()).containsExactly("holiday", "work");
  }

  @Test
  void aGivenShapeLastsUntilAnotherIsGiven() throws IOException {
    Path open = ColourModel.write(folder.resolve("open.onnx"), Dim.UNKNOWN, false);
    Path first = folder.resolve("first.onnx");

    run("convert", open, "--all-layers --shape 1x3x6x10").text();
    assertThat(shapeOfAnImage()).containsExactly(1, 3, 6, 10);

    Files.move(output, first);
    run("quantize", first, "--bits 8").text();
    assertThat(shapeOfAnImage()).containsExactly(1, 3, 6, 10);
    run("quantize", first, "--bits 8 --shape 1x3x5x5").text();
    assertThat(shapeOfAnImage()).containsExactly(1, 3, 5, 5);
  }

  @Test
  void aClassifierKeepsTheSizeThatItsFirstImageSet() throws IOException {
    Path open = ColourModel.write(folder.resolve("open.onnx"), Dim.UNKNOWN, false);

    run("convert", open, "--all-layers").text();

    assertThat(shapeOfAnImage()).containsExactly(1, 3, ColourModel.SIDE, ColourModel.SIDE);
  }

  @Test
  void aShapeThatTheModelFixesNeedsNoNewFormat() {
    run("convert", cnn, "--all-layers --shape 1x3x4x4").text();

    assertThat(OnnxReader.read(output).metadata().properties())
        .containsEntry("adderc.format_version", "1");
  }

  @Test
  void learningFromALoneTestSplitIsWarnedOf() throws IOException {
    data = images("split/test", FOLDERS).resolve("..");

    assertThat(run("convert", cnn, "--all-layers").err()).contains("no test accuracy");
    assertThat(run("train", cnn, "--no-adder --epochs 1").err()).contains("no test accuracy");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--recipe distill", "--recipe paper", "--from-scratch"})
  void aCnnThatIsTrainedWithBitsIsWrittenAtThatWidth(String recipe) {
    Outcome outcome = run("convert", cnn, recipe + " --all-layers --epochs 2 --bits 4 --json");

    assertThat(outcome.json().get("bits").getAsInt()).isEqualTo(4);
    assertThat(widths()).containsExactly(4);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anAdderNetThatIsTrainedWithBitsIsWrittenAtThatWidth(int startP) {
    Path adderNet = folder.resolve("adder.onnx");
    adderc("convert", cnn, "--all-layers", "--data", data, "-o", adderNet).text();

    run("train", adderNet, "--recipe paper --epochs 2 --bits 6 --start-p " + startP).text();

    assertThat(widths()).containsExactly(6);
  }

  @Test
  void aRefusalToTrainSaysWhetherTheModelOrTheTeacherIsAtFault() {
    Path twoOutputs = ColourModel.write(folder.resolve("two.onnx"), Dim.of(ColourModel.SIDE), true);

    assertThat(run("train", twoOutputs, "--epochs 1 --loss softmax").error(1))
        .contains(twoOutputs.toString(), "are for a classifier", "leave out --loss");
    assertThat(adderc("train", cnn, "--data", data, "--teacher", twoOutputs).error(1))
        .contains("the teacher is not a classifier")
        .doesNotContain(cnn.toString());
  }

  private Outcome run(String command, Path model, String flags) {
    Stream<Object> start = Stream.of(command, model, "--data", data, "-o", output);
    return adderc(Stream.concat(start, Stream.of(flags.split(" ", -1))).toArray());
  }

  private int[] shapeOfAnImage() throws IOException {
    try (Model model = Adderc.load(output)) {
      return model
          .readInput(ColourModel.image(folder.resolve("wide.png"), Color.RED, Color.RED))
          .shape();
    }
  }

  private List<String> storedNames() {
    return ModelProperties.classNames(OnnxReader.read(output));
  }

  private List<Integer> widths() {
    return QuantizedLayer.allOf(Pipeline.simplify(OnnxReader.read(output))).stream()
        .map(layer -> layer.grid().bits())
        .toList();
  }

  /** A folder for each class, with two shades of its colour. */
  private Path images(String name, List<String> classes) throws IOException {
    Path root = folder.resolve(name);
    for (int label = 0; label < classes.size(); label++) {
      Path own = root.resolve(classes.get(label));
      ColourModel.image(own.resolve("0.png"), COLOURS.get(label));
      ColourModel.image(own.resolve("1.png"), COLOURS.get(label).darker());
    }
    return root;
  }
}
