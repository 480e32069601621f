package org.adderc.tests.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.adderc.Adderc;
import org.adderc.Model;
import org.adderc.core.InvalidModelException;
import org.adderc.core.Tensor;
import org.adderc.ir.testing.Agreement;
import org.adderc.onnx.proto.ModelProto;
import org.adderc.tests.cli.Examples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Files that an earlier adderc wrote must work for ever, so these are never made again.
 *
 * <p>They are {@code convert} and {@code quantize} of an untrained CNN with dilated, grouped,
 * strided and fully connected layers, a residual add and a signed input to an adder layer. Every
 * preprocessing setting differs from its default.
 */
class FormatVersionTest {
  private static final Path VERSION_1 = Examples.ROOT.resolve("tests/src/test/resources/format-1");
  private static final Path VERSION_2 = VERSION_1.resolveSibling("format-2");

  /** The scores are ONNX Runtime's, for the image as NumPy cropped and normalised it. */
  @ParameterizedTest
  @CsvSource({
    "float.onnx, CNN,       1.3087367, -4.7898930, -2.0977962",
    "int8.onnx,  CONVERTED, 1.3300590, -4.7351346, -2.1702662",
    "int4.onnx,  QUANTIZED, 1.2398181, -4.7397666, -2.5012908"
  })
  void aFileOfVersionOneKeepsItsScoresItsPreprocessingAndItsClasses(
      String name, Agreement agreement, float first, float second, float third) {
    try (Model model = Adderc.load(VERSION_1.resolve(name))) {
      Tensor scores = model.run(model.readInput(VERSION_1.resolve("image.png")));

      agreement.check(scores, Tensor.of(new float[] {first, second, third}, 1, 3));
      assertThat(model.classNames()).containsExactly("café", "tea", "hot chocolate");
    }
  }

  /** The scores are ONNX Runtime's, for the image as Pillow resized it and NumPy padded it. */
  @Test
  void aFileOfVersionTwoKeepsItsLetterbox() {
    try (Model model = Adderc.load(VERSION_2.resolve("letterbox.onnx"))) {
      Tensor scores = model.run(model.readInput(VERSION_1.resolve("image.png")));

      Agreement.CONVERTED.check(
          scores, Tensor.of(new float[] {-1.32895f, -5.34839f, -2.16946f}, 1, 3));
    }
  }

  @Test
  void aFileOfALaterVersionAsksForAnUpgrade(@TempDir Path folder) throws IOException {
    ModelProto.Builder model =
        ModelProto.parseFrom(Files.readAllBytes(VERSION_1.resolve("float.onnx"))).toBuilder();
    model.getMetadataPropsBuilderList().stream()
        .filter(entry -> entry.getKey().equals("adderc.format_version"))
        .forEach(entry -> entry.setValue("999"));
    Path later = Files.write(folder.resolve("later.onnx"), model.build().toByteArray());

    assertThatThrownBy(() -> Adderc.load(later))
        .isInstanceOf(InvalidModelException.class)
        .hasMessageContainingAll("later.onnx", "999", "Upgrade");
  }
}
