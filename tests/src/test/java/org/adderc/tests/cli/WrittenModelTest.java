package org.adderc.tests.cli;

import static org.adderc.tests.cli.Outcome.adderc;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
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

    assertThat(run("train", twoOutputs, "--epochs 1").error(1))
        .contains(twoOutputs.toString(), "one output");
    assertThat(adderc("train", cnn, "--data", data, "--teacher", twoOutputs).error(1))
        .contains("the teacher is not a classifier")
        .doesNotContain(cnn.toString());
  }

  private Outcome run(String command, Path model, String flags) {
    Stream<Object> start = Stream.of(command, model, "--data", data, "-o", output);
    return adderc(Stream.concat(start, Stream.of(flags.split(" ", -1))).toArray());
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
