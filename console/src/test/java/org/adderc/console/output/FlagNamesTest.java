package org.adderc.console.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.adderc.core.AddercException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FlagNamesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          over ConvertOptions.maxDrop.                    | over --max-drop.
          (ConvertOptions.data, QuantizeOptions.samples)  | (--data, --samples)
          leave out TrainOptions.endP                     | leave out --end-p
          LoadOptions.classNames, ImageOptions.byteRange  | --classes, --pixel-range
          as in LoadOptions.shape(1, 3, 224, 224)         | as in --shape 1x3x224x224
          use TrainOptions.augment(CROP_FLIP)             | use --augment crop-flip
          ConvertOptions.bits(N), TrainOptions.resume(true) | --bits N, --resume
          Model.evaluate takes all; see Adderc.train.     | `adderc eval` takes all; see `adderc train`.
          """)
  void optionsBecomeFlagsAndMethodsCommands(String library, String console) {
    assertThat(FlagNames.translate(library)).isEqualTo(console);
  }

  @ParameterizedTest
  @ValueSource(strings = {"runs/TrainOptions.json", "MyLoadOptions.txt", "Adderc.train.onnx: $1"})
  void theNamesOfFilesStay(String message) {
    assertThat(FlagNames.translate(message)).isEqualTo(message);
  }

  @Test
  void errorsAndWarningsAreTranslated() {
    StringWriter text = new StringWriter();
    PrintWriter err = new PrintWriter(text);

    Errors.print(err, new AddercException("set LoadOptions.shape"), false);
    try (Status status = new Status(err, Status.Style.QUIET)) {
      status.onWarning("check ImageOptions.mean");
    }

    assertThat(text.toString().lines())
        .containsExactly("error: set --shape", "warning: check --mean");
  }
}
