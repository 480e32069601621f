package org.adderc.tests.onnx;

import static org.adderc.onnx.format.Protos.flag;
import static org.adderc.onnx.format.Protos.integer;
import static org.adderc.onnx.format.Protos.real;
import static org.adderc.onnx.format.Protos.reals;
import static org.adderc.onnx.format.Protos.text;
import static org.adderc.onnx.format.Protos.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.onnx.OnnxWriter;
import org.adderc.onnx.file.ModelFile;
import org.adderc.onnx.proto.AttributeProto;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What ONNX's conformance cases leave out: directions, states, lengths and activations. */
class RecurrentOperatorsTest {
  private static final int HIDDEN = 4;

  @ParameterizedTest
  @CsvSource({
    "RNN, forward", "RNN, reverse", "RNN, bidirectional",
    "GRU, forward", "GRU, reverse", "GRU, bidirectional",
    "LSTM, forward", "LSTM, reverse", "LSTM, bidirectional"
  })
  void sequencesOfUnequalLengthsStartFromTheirStates(String operator, String direction) {
    layer(operator, direction).agreesWithOnnxRuntime();
  }

  @Test
  void aGruMayResetAfterItsProduct() {
    layer("GRU", "bidirectional", flag("linear_before_reset", true)).agreesWithOnnxRuntime();
  }

  @Test
  void anLstmMayCoupleItsGates() {
    layer("LSTM", "forward", flag("input_forget", true)).agreesWithOnnxRuntime();
  }

  @ParameterizedTest
  @ValueSource(strings = {"RNN", "GRU", "LSTM"})
  void aClipBoundsWhatAGateIsGiven(String operator) {
    layer(operator, "forward", real("clip", 0.4f)).agreesWithOnnxRuntime();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "HardSigmoid,LeakyRelu,Softsign",
        "Sigmoid,ScaledTanh,Affine",
        "Sigmoid,Elu,Softplus",
        "Sigmoid,ThresholdedRelu,Relu"
      })
  void activationsTakeTheirParametersInTurn(String activations) {
    layer(
            "LSTM",
            "forward",
            texts("activations", List.of(activations.split(","))),
            reals("activation_alpha", List.of(0.3f, 0.7f)),
            reals("activation_beta", List.of(0.4f, 0.1f)))
        .agreesWithOnnxRuntime();
  }

  @Test
  void aLayersThreeResultsAreWrittenAsOneNode() {
    byte[] written = OnnxWriter.toBytes(layer("LSTM", "forward").read());

    assertThat(ModelFile.parse(written).getGraph().getNodeList())
        .singleElement()
        .satisfies(node -> assertThat(node.getOutputList()).containsExactly("y", "h", "c"));
  }

  @Test
  void weightsOfAnotherShapeAreRefused() {
    TestModel model =
        new TestModel(14)
            .input("x", 5, 1, 3)
            .weights("w", 1, 12, 2)
            .weights("r", 1, 12, 4)
            .node("GRU", "x,w,r", "y");

    assertThatThrownBy(model::read)
        .hasMessageContaining("its weights must have the shape [1, 12, 3]");
  }

  private static TestModel layer(String operator, String direction, AttributeProto... more) {
    boolean lstm = operator.equals("LSTM");
    int directions = direction.equals("bidirectional") ? 2 : 1;
    int rows = HIDDEN * (lstm ? 4 : operator.equals("GRU") ? 3 : 1);
    Tensor lengths = Tensor.zeros(ElementType.INT32, 4);
    // The peer's RNN does not zero the last state of an empty sequence.
    System.arraycopy(
        new long[] {5, 2, operator.equals("RNN") ? 1 : 0, 4}, 0, lengths.longs(), 0, 4);
    AttributeProto[] attributes =
        Stream.concat(
                Stream.of(integer("hidden_size", HIDDEN), text("direction", direction)),
                Stream.of(more))
            .toArray(AttributeProto[]::new);
    return new TestModel(14)
        .dynamicInput("x", Set.of(0), 5, 4, 3)
        .input("h0", directions, 4, HIDDEN)
        .weights("c0", directions, 4, HIDDEN)
        .weights("w", directions, rows, 3)
        .weights("r", directions, rows, HIDDEN)
        .weights("b", directions, 2 * rows)
        .weights("p", directions, 3 * HIDDEN)
        .constant("lengths", lengths)
        .node(
            operator,
            "x,w,r,b,lengths,h0" + (lstm ? ",c0,p" : ""),
            lstm ? "y,h,c" : "y,h",
            attributes);
  }
}
