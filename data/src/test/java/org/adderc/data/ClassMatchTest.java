package org.adderc.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.adderc.data.classes.ClassMatch;
import org.adderc.data.testing.DataFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClassMatchTest extends DataFolder {
  private static final List<String> NAMES =
      List.of("n01 ant", "Sea lion", "n02123045 tabby, tabby cat", "crane", "crane", "café");

  @ParameterizedTest
  @CsvSource({
    "sea_lion, 1",
    "tabby-cat, 2",
    "n02123045, 2",
    "n02123045-Tabby, 2",
    "CAFE\u0301, 5",
    "4, 4"
  })
  void aFolderFindsItsClassHoweverItIsSpelt(String name, int output) {
    image(name + "/1.png", 1);

    assertThat(outputs(NAMES.size(), NAMES)).containsExactly(output);
  }

  /** Tench, goldfish and toilet tissue are ImageNet's classes 0, 1 and 999. */
  @Test
  void synsetsNeedNoList() {
    image("n01440764/1.png", 1);
    image("n01443537/1.png", 1);
    image("n15075141/1.png", 1);

    assertThat(outputs(1000, List.of())).containsExactly(0, 1, 999);
    assertThat(outputs(1001, List.of())).containsExactly(1, 2, 1000);
    assertThat(outputs(3, List.of())).containsExactly(0, 1, 2);
    assertThat(reason(200, List.of())).contains("3 classes", "200", "LoadOptions.classNames");
  }

  @Test
  void namesComeBeforeTheCount() {
    image("cat/1.png", 1);
    image("dog/1.png", 1);

    assertThat(outputs(2, List.of("dog", "cat"))).containsExactly(1, 0);
    assertThat(outputs(2, List.of("chat", "chien"))).containsExactly(0, 1);
    assertThat(reason(2, List.of("dogs", "cat"))).contains("'dog'");
    assertThat(reason(3, List.of("ant", "cat", "wolf"))).contains("'dog'");
  }

  @Test
  void aNameThatTwoClassesShareMatchesNeither() {
    image("crane/1.png", 1);

    assertThat(reason(NAMES.size(), NAMES)).contains("'crane'");
  }

  @Test
  void labelsThatAreNumbersAreTheOutputs() {
    image("a.png", 1);
    write("labels.csv", "a.png,4\n");

    assertThat(outputs(NAMES.size(), NAMES)).containsExactly(4);
  }

  @Test
  void numberedFoldersAreOutputsUnlessTheyMerelyCount() {
    image("0/a.png", 1);
    image("1/a.png", 1);

    assertThat(reason(10, List.of())).contains("2 classes", "classNames");
    assertThat(outputs(3, List.of("2", "1", "0"))).containsExactly(2, 1);

    image("8/a.png", 1);
    assertThat(outputs(10, List.of())).containsExactly(0, 1, 8);
  }

  private int[] outputs(int classes, List<String> names) {
    return labels(training().labelledBy((ClassMatch.Known) source().match(classes, names)));
  }

  private String reason(int classes, List<String> names) {
    return ((ClassMatch.Unknown) source().match(classes, names)).reason();
  }
}
