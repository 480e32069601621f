package org.adderc.tests.gpu;

import static org.adderc.tests.cli.Outcome.adderc;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.adderc.core.Tensor;
import org.adderc.data.Npy;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.TestGraph;
import org.adderc.onnx.OnnxWriter;
import org.adderc.passes.quantize.Grid;
import org.adderc.passes.quantize.QuantizeLayers;
import org.adderc.tests.cli.Outcome;
import org.adderc.tests.support.OnnxRuntimePeer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A file with several terms, through the commands that do not convert. */
class TermsOnDevicesTest {
  private final TestGraph test = new TestGraph(1);
  private final Node wide = test.adderConv(test.input(1, 3, 6, 6), 8, Window.square(3, 1, 1), 1, 3);
  private final Node dense = test.adderConv(test.flatten(test.relu(wide)), 9, Window.NONE, 1, 2);
  private final Graph graph = test.build(dense);
  private final Tensor input = test.randomInputs(graph)[0];

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void openClAgreesWithOnnxRuntimeAndTheCpu(boolean quantized) {
    Grid grid = Grid.covering(-1, 1, 8);
    Path file = write(quantized ? QuantizeLayers.apply(graph, Map.of(wide, grid)) : graph);
    Path result = folder.resolve("y.npy");
    Npy.write(input, folder.resolve("x.npy"));

    Outcome outcome =
        adderc("run", file, folder.resolve("x.npy"), "-o", result, "--device", Pocl.device());

    assertThat(outcome.err()).doesNotContain("no device kernel");
    Agreement.OPERATOR.check(Npy.read(result), OnnxRuntimePeer.run(file, input).getFirst());
    Agreement.OPERATOR.check(Npy.read(result), ResNets.onCpu(file, input));
  }

  @Test
  void inspectShowsEachLayersTermsAndTheirMeanByWork() {
    JsonObject json = adderc("inspect", write(graph), "--json").json();

    int wideWork = 8 * 36 * 27;
    int denseWork = 9 * 8 * 36;
    JsonObject first = json.getAsJsonArray("layers").get(0).getAsJsonObject();
    assertThat(first.get("terms").getAsInt()).isEqualTo(3);
    assertThat(first.get("weights").getAsString()).isEqualTo("8x3x3x3");
    assertThat(json.get("terms").getAsDouble()).isEqualTo(2.75);
    assertThat(json.get("additions").getAsInt()).isEqualTo(2 * (3 * wideWork + 2 * denseWork));
  }

  @Test
  void benchCountsThePairsOfAllTerms() {
    JsonObject json = adderc("bench", write(graph), "--layers", "--seconds=0.01", "--json").json();

    JsonObject result = json.getAsJsonArray("results").get(0).getAsJsonObject();
    assertThat(result.getAsJsonArray("layers"))
        .map(step -> step.getAsJsonObject().get("pairs").getAsInt())
        .contains(3 * 8 * 36 * 27, 2 * 9 * 8 * 36);
  }

  @Test
  void theEmittedOpenClPlanHasOneLaunchForEachLayer() throws IOException {
    Pocl.device();
    Path file = write(graph);
    Path emitted = folder.resolve("emitted");
    adderc("emit", file, "--target", "opencl", "-o", emitted).text();
    JsonObject plan =
        JsonParser.parseString(Files.readString(emitted.resolve("plan.json"))).getAsJsonObject();

    float[] actual = PlanReader.run(emitted, plan, input.floats());

    assertThat(plan.getAsJsonArray("launches")).hasSize(2);
    Agreement.OPERATOR.check(Tensor.of(actual, 1, 9), OnnxRuntimePeer.run(file, input).getFirst());
  }

  private Path write(Graph model) {
    Path file = folder.resolve("terms.onnx");
    OnnxWriter.write(model, file);
    return file;
  }
}
