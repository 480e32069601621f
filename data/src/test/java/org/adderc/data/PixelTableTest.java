package org.adderc.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adderc.data.testing.DataFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PixelTableTest extends DataFolder {
  private static final List<InputSpec> SQUARE = inputs(1, 1, 8, 8);

  /** H stands for the pixels' headings, N for their numbers, and A and B for two images. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "label,H\n7,A\n3,B\n",
        "7,A\r\n3,B",
        "A,7\nB,3\n",
        "Digits\n\nid,H,character\n0,A,7\n\n1,B,3\n",
        ",N,label\n0,A,7.0\n1,B,3.0\n",
        "N,64\n7,A\n3,B\n"
      })
  void eachRowIsAnImageWithItsLabel(String form) {
    for (String separator : List.of(",", ";")) {
      byte[] table = table(form).replace(",", separator).getBytes(StandardCharsets.UTF_16);

      Dataset data = DataSource.open(write("digits.csv", table)).training(SQUARE, LEVELS);

      assertThat(labels(data)).containsExactly(7, 3);
      assertThat(values(data)).hasSize(128).startsWith(0, 2, 4).endsWith(186, 0);
    }
  }

  @Test
  void aFolderGivesSplitsAndItsOtherFilesArePassedOver() {
    write("train.csv", table("label,H\n7,A\n3,B\n"));
    write("test.csv", table("H\nB\n"));
    write("sample_submission.csv", "ImageId,Label\n1,0\n");
    image("poster.png", 1);

    assertThat(labels(source().training(SQUARE, LEVELS))).containsExactly(7, 3);
    assertThat(values(source().evaluation(SQUARE, LEVELS))).hasSize(64).startsWith(0, 3, 6);
    assertThat(source().evaluation(SQUARE, LEVELS).isLabelled()).isFalse();
  }

  @Test
  void oneCellMayHoldAllPixelsAndAnotherTheSplit() {
    String first = ramp(2).replace(',', ' ');
    String second = ramp(3).replace(',', ' ');
    write(
        "faces.csv",
        "emotion,pixels,Usage\n7,%s,Training\n3,%s,PublicTest\n".formatted(first, second));

    assertThat(labels(source().training(SQUARE, LEVELS))).containsExactly(7);
    assertThat(values(source().evaluation(SQUARE, LEVELS))).startsWith(0, 3, 6);
  }

  @Test
  void whatIsNoGreyImageIsRefused() {
    write("a.csv", table("label,H\n7,A\n3,1,2\n"));
    assertRefused(this::source, "a.csv", "line 3", "not as long");

    write("a.csv", table("label,H\n7,A\n3,B\n").replace(",186,", ",0.5,"));
    assertRefused(this::source, "line 3", "'0.5'", ".npy");

    write("a.csv", table("7,A,A,A\n"));
    assertRefused(this::source, "colour", "order");
  }

  @Test
  void pixelsAreInTheOrderOfTheirHeadingsNumbers() {
    write("a.csv", table("label,H\n7,A\n").replace("pixel1,pixel2,", "pixel2,pixel1,"));

    assertThat(values(source().training(SQUARE, LEVELS))).startsWith(0, 4, 2, 6);
  }

  private static String table(String form) {
    return form.replace("H", joined(IntStream.range(0, 64).mapToObj(i -> "pixel" + i)))
        .replace("N", joined(IntStream.range(0, 64).boxed()))
        .replace("A", ramp(2))
        .replace("B", ramp(3));
  }

  /** A ramp, with black first and last corners. */
  private static String ramp(int step) {
    return joined(IntStream.range(0, 64).mapToObj(i -> i % 63 * step));
  }

  private static String joined(Stream<?> cells) {
    return cells.map(String::valueOf).collect(Collectors.joining(","));
  }
}
