package org.adderc.tests.cli;

import static org.adderc.tests.cli.Outcome.adderc;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.adderc.core.Tensor;
import org.adderc.data.Npy;
import org.adderc.data.Npz;
import org.adderc.onnx.proto.ModelProto;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each mistake gets a line or two that name it, no stack trace, and no output file. */
class BadInputTest {
  private static final List<String> COMMANDS =
      List.of("inspect", "convert", "eval", "run", "bench");

  @TempDir Path folder;
  @TempDir Path outputs;
  private Path model;
  private Path input;

  @BeforeEach
  void writeAnInput() {
    model = folder.resolve("model.onnx");
    input = folder.resolve("input.npy");
    Npy.write(Tensor.of(new float[28 * 28], 1, 1, 28, 28), input);
  }

  @Test
  void aMissingModelIsNamed() {
    assertEveryCommandFailsWith("no such file");
  }

  @Test
  void anEmptyModelIsNamed() throws IOException {
    Files.createFile(model);

    assertEveryCommandFailsWith("empty");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.001, 0.5, 0.999})
  void aTruncatedModelIsNamed(double share) throws IOException {
    byte[] whole = Files.readAllBytes(Examples.LENET);
    Files.write(model, Arrays.copyOf(whole, (int) (share * whole.length)));

    assertEveryCommandFailsWith("truncated");
  }

  @Test
  void everyUnsupportedOperatorIsNamedAtOnce() throws IOException {
    ModelProto.Builder edited =
        ModelProto.parseFrom(Files.readAllBytes(Examples.LENET)).toBuilder();
    edited.getGraphBuilder().getNodeBuilder(2).setOpType("Det");
    edited.getGraphBuilder().getNodeBuilder(6).setOpType("Frobnicate");
    Files.write(model, edited.build().toByteArray());

    assertEveryCommandFailsWith("Det", "Frobnicate");
  }

  @ParameterizedTest
  @ValueSource(strings = {"convert", "eval", "run"})
  void dataOfTheWrongShapeIsNamedWithBothShapes(String command) throws IOException {
    Files.copy(Examples.LENET, model);
    Tensor wrong = Tensor.of(new float[4 * 5 * 7 * 9], 4, 5, 7, 9);
    Path labelled = folder.resolve("input.npz");
    Npy.write(wrong, input);
    Npz.write(Map.of("images", wrong, "labels", Tensor.of(new long[4], 4)), labelled);

    assertThat(error(command, labelled)).contains("input.np", "5x7x9", "1 x 28 x 28");
  }

  @Test
  void aBatchThatNoTensorHoldsIsRefused() {
    assertThat(adderc("bench", Examples.LENET, "--batch", Integer.MAX_VALUE).error(1))
        .contains("2147483647", "limit");
  }

  @Test
  void anOutputThatCannotBeWrittenIsFoundBeforeTheDataIsRead() {
    Path output = outputs.resolve("absent/out.onnx");

    assertThat(adderc("convert", Examples.LENET, "--data", "absent", "-o", output).error(1))
        .contains(output.toString());
  }

  @Test
  void aFailedConversionLeavesAnEarlierOutputAsItWas() throws IOException {
    Path output = Files.writeString(outputs.resolve("out.onnx"), "earlier");

    adderc("convert", Examples.LENET, "--data", folder.resolve("absent"), "-o", output).error(1);

    assertThat(output).hasContent("earlier");
  }

  private void assertEveryCommandFailsWith(String... words) {
    for (String command : COMMANDS) {
      assertThat(error(command, Examples.FASHION))
          .as(command)
          .contains(model.toString())
          .contains(words);
    }
  }

  private String error(String command, Path data) {
    List<Object> args = new ArrayList<>(List.of(command, model));
    args.addAll(
        switch (command) {
          case "convert" -> List.of("--data", data, "-o", outputs.resolve("out.onnx"));
          case "eval" -> List.of("--data", data);
          case "run" -> List.of(input, "-o", outputs.resolve("out.npy"));
          default -> List.of();
        });
    String message = adderc(args.toArray()).error(1);
    assertThat(outputs).isEmptyDirectory();
    return message;
  }
}
