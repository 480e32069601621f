package org.adderc.tests.cli;

import static org.adderc.tests.cli.Outcome.adderc;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import org.adderc.engine.Devices;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchCommandTest {
  @TempDir Path folder;

  @Test
  void eachDeviceGetsAResult() {
    Path model = ColourModel.write(folder.resolve("m.onnx"));

    JsonArray results =
        adderc(
                "bench",
                model,
                "--device=all",
                "--batch=3",
                "--threads=2",
                "--seconds=0.01",
                "--json")
            .json()
            .getAsJsonArray("results");

    assertThat(results)
        .map(result -> result.getAsJsonObject())
        .allSatisfy(result -> assertThat(result.get("median_ms").getAsDouble()).isPositive())
        .map(BenchCommandTest::setting)
        .startsWith("cpu 2 3", "reference 1 3")
        .hasSameSizeAs(Devices.survey().stream().filter(Devices.Availability::usable).toList());
  }

  @Test
  void layersAreTimedOneByOne() {
    Path model = ColourModel.write(folder.resolve("m.onnx"));

    assertThat(adderc("bench", model, "--layers", "--seconds=0.01").text())
        .containsPattern("copy +conv +[0-9.]+ +[0-9.]+% +[0-9.]+ +[0-9]+%");
  }

  private static String setting(JsonObject result) {
    return "%s %s %s"
        .formatted(result.get("device").getAsString(), result.get("threads"), result.get("batch"));
  }
}
