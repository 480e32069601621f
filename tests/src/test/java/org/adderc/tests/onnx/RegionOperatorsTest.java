package org.adderc.tests.onnx;

import static org.adderc.onnx.format.Protos.flag;
import static org.adderc.onnx.format.Protos.integer;
import static org.adderc.onnx.format.Protos.real;
import static org.adderc.onnx.format.Protos.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.engine.Monitor;
import org.adderc.engine.Session;
import org.adderc.ir.analysis.OpenEnd;
import org.adderc.ir.analysis.Verifier;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Output;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.Agreement;
import org.adderc.onnx.OnnxWriter;
import org.adderc.passes.Pipeline;
import org.adderc.tests.support.OnnxRuntimePeer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegionOperatorsTest {
  @ParameterizedTest
  @CsvSource({
    "16, bilinear, 2",
    "16, nearest, 2",
    "16, bicubic, 2",
    "20, cubic, 2",
    "20, linear, 3",
    "20, nearest, 3"
  })
  void aGridMayReachFarOutsideItsInput(int opset, String mode, int axes) {
    for (String padding : List.of("zeros", "border", "reflection")) {
      for (boolean alignCorners : List.of(false, true)) {
        new TestModel(opset)
            .input("x", axes == 2 ? new int[] {2, 3, 4, 5} : new int[] {2, 3, 2, 4, 5})
            .input("near", axes == 2 ? new int[] {2, 6, 7, 2} : new int[] {2, 3, 4, 5, 3})
            .scalar("reach", 3.5f)
            .node("Mul", "near,reach", "grid")
            .node(
                "GridSample",
                "x,grid",
                "y",
                text("mode", mode),
                text("padding_mode", padding),
                flag("align_corners", alignCorners))
            .agreesWithOnnxRuntime();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "avg, half_pixel, 0",
    "avg, output_half_pixel, 2",
    "max, half_pixel, 1",
    "max, output_half_pixel, 0"
  })
  void regionsMayBeEmptyOrHangOverTheEdge(String mode, String origin, int samples) {
    float[] corners = {1, 2, 13, 9, -6, -5, 4, 30, 5, 5, 5, 5, 9, 8, 3, 2};
    new TestModel(16)
        .input("x", 2, 3, 6, 7)
        .constant("regions", Tensor.of(corners, 4, 4))
        .longs("images", 1, 0, 0, 1)
        .node(
            "RoiAlign",
            "x,regions,images",
            "y",
            text("mode", mode),
            text("coordinate_transformation_mode", origin),
            integer("sampling_ratio", samples),
            integer("output_height", 2),
            integer("output_width", 3),
            real("spatial_scale", 0.5f))
        .agreesWithOnnxRuntime();
  }

  /** The last threshold lets no box through. */
  @ParameterizedTest
  @CsvSource({"false, 0.3", "true, 0.3", "false, 2"})
  void whatFollowsASuppressionHasTheSizeOfWhatWasKept(boolean centred, float lowestScore) {
    detector(centred, lowestScore).agreesWithOnnxRuntime();
  }

  @Test
  void aBodyAndItsEndJoinToTheWholeGraph() {
    TestModel model = detector(false, 0.3f);
    Graph whole = Pipeline.simplify(model.read());
    OpenEnd parts = OpenEnd.of(whole).orElseThrow();

    Graph joined = parts.after(parts.body());

    assertThat(parts.body().outputs())
        .map(Output::name)
        .containsExactlyInAnyOrder("kept/boxes", "scores");
    Verifier.verifySameSignature(whole, joined);
    Tensor[] inputs = model.randomInputs();
    Agreement.OPERATOR.check(
        OnnxRuntimePeer.run(OnnxWriter.toBytes(joined), inputs),
        OnnxRuntimePeer.run(model.bytes(), inputs));
  }

  @Test
  void aCallersOutputMustHaveTheSizeOfWhatWasKept() {
    TestModel model = detector(false, 0.3f);
    Session session =
        new Session(Pipeline.simplify(model.read()), new ReferenceBackend(), Monitor.SILENT);
    Tensor[] inputs = model.randomInputs();
    List<Tensor> expected = OnnxRuntimePeer.run(model.bytes(), inputs);
    Tensor[] outputs =
        expected.stream()
            .map(each -> Tensor.zeros(each.type(), each.shape()))
            .toArray(Tensor[]::new);

    session.run(inputs, outputs);

    Agreement.OPERATOR.check(List.of(outputs), expected);
    outputs[0] = Tensor.zeros(ElementType.INT64, 1, 3);
    assertThatThrownBy(() -> session.run(inputs, outputs)).hasMessageContaining("output 'kept' is");
  }

  /** Gives the rows kept, their boxes, their numbers from 0, and all the scores. */
  private static TestModel detector(boolean centred, float lowestScore) {
    return new TestModel(17)
        .input("raw", 2, 40, 4)
        .input("logits", 2, 3, 40)
        .longs("most", 9)
        .floats("overlap", 0.2f)
        .floats("lowest", lowestScore)
        .constant("zero", Tensor.of(new long[] {0}))
        .constant("one", Tensor.of(new long[] {1}))
        .longs("columns", 0, 2)
        .node("Abs", "raw", "boxes")
        .node("Sigmoid", "logits", "scores")
        .node(
            "NonMaxSuppression",
            "boxes,scores,most,overlap,lowest",
            "kept",
            flag("center_point_box", centred))
        .node("Gather", "kept,columns", "places", integer("axis", 1))
        .node("GatherND", "boxes,places", "found")
        .node("Shape", "kept", "shape")
        .node("Gather", "shape,zero", "count")
        .node("Range", "zero,count,one", "numbers")
        .outputs("kept,found,numbers,scores");
  }
}
