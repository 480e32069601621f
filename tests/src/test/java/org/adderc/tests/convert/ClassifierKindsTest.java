package org.adderc.tests.convert;

import static org.adderc.tests.cli.Examples.FASHION;
import static org.adderc.tests.cli.Examples.LENET;
import static org.adderc.tests.cli.Outcome.adderc;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Output;
import org.adderc.ir.op.Op;
import org.adderc.onnx.OnnxWriter;
import org.adderc.runtime.files.ModelFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Conversions whose advice and limits depend on what kind of classifier they are given. */
class ClassifierKindsTest {
  @TempDir Path folder;

  @Test
  void scoresThatAreNotTheFirstOutputAreScoredAndKeptToALimit() {
    JsonObject plain = adderc("eval", LENET, "--data", FASHION, "--json").json();
    JsonObject json = convert(withScoresLast(), "--max-drop", 4);

    assertThat(json.get("top1_before")).isEqualTo(plain.get("top1"));
    assertThat(json.get("top1_before").getAsDouble() - json.get("top1_after").getAsDouble())
        .isLessThan(0.045);
    assertThat(json.get("layers_converted").getAsInt()).isPositive();
  }

  @Test
  void aModelWithSeveralOutputsIsAdvisedToFineTuneAndGainsByIt() {
    JsonObject fitted = convert(withScoresLast());
    JsonObject tuned = convert(withScoresLast(), "--epochs", 2);

    assertThat(fitted.get("warnings").toString()).contains("accuracy fell", "--epochs");
    assertThat(tuned.get("warnings").toString()).contains("follows the teacher alone");
    assertThat(tuned.get("top1_after").getAsDouble())
        .isGreaterThan(fitted.get("top1_after").getAsDouble());
  }

  @Test
  void aModelThatCannotBeTrainedIsNotAdvisedTo() {
    Path rounds =
        withScoresAfter(node -> Node.of("rounded", new Op.Unary(Op.Unary.Kind.FLOOR), node));

    assertThat(convert(rounds).get("warnings").toString())
        .contains("accuracy fell", "--max-drop")
        .doesNotContain("--epochs");
  }

  @Test
  void aRunWithoutAFitIsNotAdvisedWhatOnlyAFitCanDo() {
    assertThat(convert(LENET, "--epochs", 1, "--recipe", "paper").get("warnings").toString())
        .contains("accuracy fell")
        .doesNotContain("--max-drop", "--terms auto");
  }

  private Path withScoresLast() {
    return withScoresAfter(node -> node);
  }

  private Path withScoresAfter(UnaryOperator<Node> early) {
    Graph lenet = ModelFiles.read(LENET);
    List<Output> outputs =
        List.of(
            new Output("early", early.apply(lenet.nodes().getFirst())), lenet.outputs().getFirst());
    Path file = folder.resolve("last.onnx");
    OnnxWriter.write(new Graph(lenet.inputs(), outputs, lenet.metadata()), file);
    return file;
  }

  /** One term, fitted on few samples, loses enough for advice to be due. */
  private JsonObject convert(Path model, Object... flags) {
    Stream<Object> command =
        Stream.of(
            "convert",
            model,
            "--data",
            FASHION,
            "-o",
            folder.resolve("out.onnx"),
            "--json",
            "--all-layers",
            "--terms=1",
            "--samples=8");
    return adderc(Stream.concat(command, Stream.of(flags)).toArray()).json();
  }
}
