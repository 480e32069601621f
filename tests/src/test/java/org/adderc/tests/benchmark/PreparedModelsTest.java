package org.adderc.tests.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import ai.onnxruntime.OrtException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.adderc.core.Tensor;
import org.adderc.ir.testing.Agreement;
import org.adderc.tests.cli.Examples;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The benchmark compares like with like only if its contestants compute the same thing. */
class PreparedModelsTest {
  @TempDir Path folder;

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"RESNET20", "SQUEEZENET"})
  void bothRuntimesAgreeOnEveryForm(Stock stock) throws IOException, OrtException {
    Network network = stock.network();
    Tensor cnn = output(network, Engine.ORT_CNN);
    Tensor adderNet = output(network, Engine.ORT_ADDER);

    Agreement.CNN.check(output(network, Engine.CNN), cnn);
    Agreement.CONVERTED.check(output(network, Engine.ADDER), adderNet);
    assertThat(relativeError(output(network, Engine.ADDER_INT8), adderNet)).isLessThan(0.2);
    assertThat(relativeError(output(network, Engine.ORT_CNN_INT8), cnn)).isLessThan(0.2);
  }

  @Test
  void aFloatModelDoesNotPassForAnIntegerOne() {
    assertThatIllegalStateException()
        .isThrownBy(() -> IntegerKernels.requireForEveryLayer(Files.readAllBytes(Examples.LENET)))
        .withMessageContaining("in float");
  }

  private Tensor output(Network network, Engine engine) throws IOException, OrtException {
    Path file = new PreparedModels(folder, _ -> {}).prepare(network, engine.form());
    Row row = new Row(network.title(), network.shape(2), 1);
    try (Contestant contestant =
        Contestant.open(new Cell(row, engine.title(), engine, file, false))) {
      float[] output = contestant.run();
      return Tensor.of(output, output.length);
    }
  }

  private static double relativeError(Tensor actual, Tensor expected) {
    double error = 0;
    double size = 0;
    for (int i = 0; i < expected.size(); i++) {
      error += Math.pow(actual.floats()[i] - expected.floats()[i], 2);
      size += Math.pow(expected.floats()[i], 2);
    }
    return Math.sqrt(error / size);
  }
}
