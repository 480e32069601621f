package org.adderc.tests.convert;

import static org.adderc.tests.cli.Examples.FASHION;
import static org.adderc.tests.cli.Examples.LENET;
import static org.adderc.tests.cli.Outcome.adderc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.adderc.data.Npy;
import org.adderc.ir.testing.TestGraph;
import org.adderc.tests.cli.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TermsFlagTest {
  @TempDir Path folder;

  /** LeNet's three inner layers meet 298,080 pairs, and hold 60,480 weights. */
  @Test
  void eachTermTakesAsManyAdditionsAndWeightsAgain() {
    JsonObject one = convert("--terms", 1).json();
    JsonObject three = convert("--terms", 3).json();

    assertThat(three.get("terms").getAsDouble()).isEqualTo(3);
    assertThat(termsByLayer(three)).containsExactly(0, 3, 3, 3, 0);
    assertThat(growth(one, three, "additions_after")).isEqualTo(2 * 2 * 298_080);
    assertThat(growth(one, three, "weight_bytes_after")).isEqualTo(2 * Float.BYTES * 60_480);
    assertThat(growth(one, three, "multiplications_after")).isZero();
  }

  @Test
  void theMeanIsWeightedByWorkAndAutoIsTheDefault() {
    JsonObject json = convert().json();

    List<Integer> terms = termsByLayer(json);
    double work = 240_000 * terms.get(1) + 48_000 * terms.get(2) + 10_080 * terms.get(3);
    assertThat(json.get("terms").getAsDouble()).isCloseTo(work / 298_080, within(1e-9));
    assertThat(convert("--terms", "auto").json()).isEqualTo(json);
  }

  @Test
  void fewSamplesAreAllFittedOnOnceTheTermsAreChosen() {
    Path few = folder.resolve("few.npy");
    Npy.write(new TestGraph(1).random(30, 1, 28, 28), few);
    Path out = folder.resolve("out.onnx");

    JsonObject json = adderc("convert", LENET, "--data", few, "-o", out, "--json").json();

    assertThat(json.get("samples").getAsInt()).isEqualTo(30);
  }

  @Test
  void thePapersRecipeHasOneTermUnlessItIsGivenMore() {
    assertThat(termsByLayer(convert("--epochs", 1, "--recipe", "paper").json()))
        .containsExactly(0, 1, 1, 1, 0);
    assertThat(termsByLayer(convert("--epochs", 1, "--from-scratch", "--terms", 2).json()))
        .containsExactly(0, 2, 2, 2, 0);
    assertThat(convert("--epochs", 1, "--recipe", "paper", "--terms", "auto").error(1))
        .contains("--terms auto", "give a number");
  }

  @Test
  void aResumedRunHasTheTermsThatItBeganWithAndNoOthers() {
    Path checkpoint = folder.resolve("run.checkpoint");
    convert("--epochs", 1, "--checkpoint", checkpoint, "--terms", 4).json();

    assertThat(termsByLayer(convert("--epochs", 1, "--checkpoint", checkpoint, "--resume").json()))
        .containsExactly(0, 4, 4, 4, 0);
    assertThat(
            convert("--epochs", 1, "--checkpoint", checkpoint, "--resume", "--terms", 2).error(1))
        .contains("is 4, not 2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "7", "1.5", "many"})
  void anythingElseIsWrongUsage(String terms) {
    assertThat(convert("--terms", terms).error(2)).contains("auto", "1 to 6");
  }

  private Outcome convert(Object... flags) {
    List<Object> words =
        new ArrayList<>(
            List.of("convert", LENET, "--data", FASHION, "--samples", 128, "--json", "-q"));
    words.addAll(List.of("-o", folder.resolve("out.onnx")));
    words.addAll(List.of(flags));
    return adderc(words.toArray());
  }

  private static List<Integer> termsByLayer(JsonObject json) {
    return json.getAsJsonArray("layers").asList().stream()
        .map(layer -> layer.getAsJsonObject().get("terms").getAsInt())
        .toList();
  }

  private static long growth(JsonObject from, JsonObject to, String field) {
    return to.get(field).getAsLong() - from.get(field).getAsLong();
  }
}
