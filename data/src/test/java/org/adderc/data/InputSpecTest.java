package org.adderc.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.adderc.core.ElementType;
import org.adderc.data.InputSpec.Layout;
import org.adderc.data.testing.Bytes;
import org.adderc.data.testing.DataFolder;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.TensorType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputSpecTest extends DataFolder {
  @ParameterizedTest
  @CsvSource({
    "Nx3x240x320, NCHW, 3, 240, 320",
    "1x28x28x1, NHWC, 1, 28, 28",
    "NxHxWx3, NHWC, 3, 0, 0",
    "1x28x28, NHW, 1, 28, 28",
    "1x784, FLAT, 1, 28, 28",
    "1x3072, FLAT, 3, 32, 32",
    "1x1960, NOT_AN_IMAGE, 0, 0, 0",
    "1x1x1x5, NOT_AN_IMAGE, 0, 0, 0",
    "1x43844x1, NOT_AN_IMAGE, 0, 0, 0",
    "1x64x56x56, NOT_AN_IMAGE, 0, 0, 0"
  })
  void theLayoutIsToldFromTheShape(
      String shape, Layout layout, int channels, int height, int width) {
    InputSpec input = input(shape);

    assertThat(input.layout()).isEqualTo(layout);
    assertThat(List.of(input.channels(), input.height(), input.width()))
        .containsExactly(channels, height, width);
  }

  @ParameterizedTest
  @CsvSource({"Nx3xHxW, 6, 10", "Nx3x3xW, 3, 5"})
  void dynamicSidesFollowTheFirstImage(String shape, int height, int width) {
    write("a.png", Bytes.png(6, 10, 1));
    write("b.png", Bytes.png(9, 9, 1));

    Dataset data = source().training(List.of(input(shape)), LEVELS);

    assertThat(data.range(0, 2).input().shape()).containsExactly(2, 3, height, width);
  }

  @Test
  void aBatchOfUnknownSizeAsksForAShape() {
    assertRefused(() -> input("Nx1xT").shape(1), "not fixed", "LoadOptions.shape");
  }

  private static InputSpec input(String shape) {
    List<Dim> dims = Arrays.stream(shape.split("x", 0)).map(InputSpecTest::dim).toList();
    return InputSpec.of("input", new TensorType(ElementType.FLOAT32, dims));
  }

  private static Dim dim(String text) {
    return Character.isDigit(text.charAt(0)) ? Dim.of(Integer.parseInt(text)) : new Dim.Named(text);
  }
}
