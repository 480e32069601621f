package org.adderc.tests.onnx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.io.AtomicFile;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.ChildJvm;
import org.adderc.ir.testing.TestGraph;
import org.adderc.ir.type.TensorType;
import org.adderc.onnx.OnnxReader;
import org.adderc.onnx.OnnxWriter;
import org.adderc.onnx.format.AttributeType;
import org.adderc.onnx.proto.AttributeProto;
import org.adderc.onnx.proto.TensorProto;
import org.adderc.passes.Pipeline;
import org.adderc.tests.support.OnnxRuntimePeer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LargeFilesTest {
  private static final int LIMIT = 20_000;

  @TempDir Path folder;

  /** Writes and reads weights that fill over half of its heap. */
  static final class RoundTrip {
    private RoundTrip() {}

    static void main(String[] arguments) {
      Path file = Path.of(arguments[0]);
      OnnxWriter.write(large(), file);
      System.out.println(OnnxReader.read(file).nodes().size() + " nodes");
    }

    private static Graph large() {
      Input x = new Input("x", TensorType.float32(1, 4096, 1));
      Constant weights = new Constant("w", Tensor.zeros(ElementType.FLOAT32, 3 * 1500, 4096, 1));
      Constant zeros = Constant.floats("zeros", new float[1500]);
      Op adder = new Op.AdderConv(Window.of(Window.Axis.UNIT), 1, 3);
      return Graph.of(x, Node.of("layer", adder, x, weights, zeros, zeros));
    }
  }

  @Test
  void neitherWritingNorReadingHoldsTheWeightsTwice() {
    List<String> file = List.of(folder.resolve("large.onnx").toString());

    assertThat(ChildJvm.run(128, RoundTrip.class.getName(), file)).contains("5 nodes");
  }

  @Test
  void aModelPastTheLimitGetsExternalDataThatBothRuntimesRead() throws IOException {
    Graph graph = network(1);
    Path file = folder.resolve("net.onnx");

    long bytes = OnnxWriter.write(graph, file, LIMIT);

    assertThat(names()).containsExactly("net.onnx", "net.onnx.data");
    assertThat(Files.size(file)).isLessThan(LIMIT);
    assertThat(bytes).isEqualTo(Files.size(file) + Files.size(folder.resolve("net.onnx.data")));
    assertThat(OnnxReader.storedBytes(file)).isEqualTo(bytes);
    assertHolds(file, graph);
    Tensor[] inputs = new TestGraph(9).randomInputs(graph);
    Agreement.OPERATOR.check(
        OnnxRuntimePeer.run(file, inputs), ReferenceBackend.run(graph, inputs));
  }

  @Test
  void aModelWithinTheLimitIsOneFile() throws IOException {
    Path file = folder.resolve("net.onnx");

    long bytes = OnnxWriter.write(network(1), file);

    assertThat(names()).containsExactly("net.onnx");
    assertThat(bytes).isEqualTo(Files.size(file));
    assertHolds(file, network(1));
  }

  @Test
  void aModelReplacesItsOwnDataAndNeverAnothers() throws IOException {
    Path file = folder.resolve("net.onnx");
    OnnxWriter.write(network(1), file, LIMIT);
    Path renamed = Files.move(file, folder.resolve("kept.onnx"));

    OnnxWriter.write(network(2), file, LIMIT);
    OnnxWriter.write(network(3), file, LIMIT);

    assertThat(names())
        .containsExactly("kept.onnx", "net.onnx", "net.onnx.2.data", "net.onnx.data");
    assertHolds(renamed, network(1));
    assertHolds(file, network(3));
  }

  @Test
  void aPairThatCannotBeFinishedLeavesTheEarlierOne() throws IOException {
    Path file = Files.writeString(folder.resolve("model"), "old model");
    Path data = Files.writeString(folder.resolve("data"), "old data");
    AtomicFile.Content failing =
        _ -> {
          throw new IOException("disk full");
        };

    assertThatThrownBy(() -> AtomicFile.writePair(file, failing, data, out -> out.write(1)))
        .hasMessageContaining("disk full");

    assertThat(names()).containsExactly("data", "model");
    assertThat(file).hasContent("old model");
    assertThat(data).hasContent("old data");
  }

  @Test
  void aHuggingFaceCacheIsReadButNoLinkThatLeavesIt() throws IOException {
    OnnxWriter.write(network(1), folder.resolve("model.onnx"), LIMIT);
    Path blobs = Files.createDirectory(folder.resolve("blobs"));
    Path snapshot = Files.createDirectories(folder.resolve("snapshots/main"));
    Files.move(folder.resolve("model.onnx"), blobs.resolve("a1"));
    Files.copy(folder.resolve("model.onnx.data"), blobs.resolve("b2"));
    Path model =
        Files.createSymbolicLink(snapshot.resolve("model.onnx"), Path.of("../../blobs/a1"));
    Path data = snapshot.resolve("model.onnx.data");
    Files.createSymbolicLink(data, Path.of("../../blobs/b2"));

    assertHolds(model, network(1));

    Files.delete(data);
    Files.createSymbolicLink(data, Path.of("../../model.onnx.data"));
    assertThatThrownBy(() -> OnnxReader.read(model))
        .hasMessageContaining("outside the model's folder");
  }

  @Test
  void listedFloatsAndTheTensorsOfNodesAreReadFromTheFile() throws IOException {
    Tensor values = new TestGraph(1).random(3000);
    TensorProto.Builder listed = TestModel.tensor("listed", values).clearRawData();
    IntStream.range(0, values.size()).forEach(index -> listed.addFloatData(values.floats()[index]));
    AttributeProto attribute =
        AttributeType.TENSOR.named("value").setT(TestModel.tensor("", values)).build();
    byte[] bytes =
        new TestModel(13)
            .initializer(listed)
            .node("Constant", "", "inner", attribute)
            .outputs("listed,inner")
            .bytes();
    Path file = Files.write(folder.resolve("whole.onnx"), bytes);
    Path cut = Files.write(folder.resolve("cut.onnx"), Arrays.copyOf(bytes, bytes.length / 3));

    Agreement.EXACT.check(ReferenceBackend.run(OnnxReader.read(file)), List.of(values, values));
    assertThatThrownBy(() -> OnnxReader.read(cut)).hasMessageContaining("truncated");
  }

  private static Graph network(long seed) {
    TestGraph g = new TestGraph(seed);
    Value planes = g.relu(g.adderConv(g.input(1, 33, 3, 3), 15, Window.square(3, 1, 1), 1, 2));
    return g.build(g.dense(g.adderConv(g.flatten(planes), 31, Window.NONE, 1, 3), 150));
  }

  private static void assertHolds(Path file, Graph graph) {
    Tensor[] inputs = new TestGraph(9).randomInputs(graph);
    Agreement.EXACT.check(
        ReferenceBackend.run(Pipeline.simplify(OnnxReader.read(file)), inputs),
        ReferenceBackend.run(graph, inputs));
  }

  private List<String> names() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }
}
