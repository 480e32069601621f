package org.adderc.tests.onnx;

import static org.adderc.tests.onnx.TestModel.call;
import static org.adderc.tests.onnx.TestModel.external;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adderc.core.AddercException;
import org.adderc.ir.analysis.Verifier;
import org.adderc.ir.testing.ChildJvm;
import org.adderc.onnx.OnnxReader;
import org.adderc.onnx.proto.AttributeProto;
import org.adderc.onnx.proto.GraphProto;
import org.adderc.onnx.proto.ModelProto;
import org.adderc.onnx.proto.NodeProto;
import org.adderc.onnx.proto.TensorProto;
import org.adderc.passes.Pipeline;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each file is refused, with the cause, in 2 s of processor time and a heap of 256 MB. */
class HostileModelsTest {
  private static final long MILLION = 1_000_000;
  private static final int DEPTH = 5_000;

  @TempDir Path root;

  private final Map<Path, String> causes = new LinkedHashMap<>();

  /** Loads each file, and prints a line with the milliseconds taken and the refusal. */
  static final class Loader {
    private Loader() {}

    static void main(String[] files) {
      for (String file : files) {
        long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        String outcome = "accepted";
        try {
          Verifier.verifySizes(Pipeline.simplify(OnnxReader.read(Path.of(file))));
        } catch (AddercException e) {
          outcome = e.getMessage();
        }
        long taken = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start;
        System.out.println(Duration.ofNanos(taken).toMillis() + " " + outcome);
      }
    }
  }

  @Test
  void eachIsRefusedQuicklyWithItsCause() throws IOException {
    Files.createDirectory(root.resolve("models"));
    addOversized();
    addTangled();
    addEscaping();
    addImpostors();
    List<String> files = causes.keySet().stream().map(Path::toString).toList();
    String report = ChildJvm.run(256, Loader.class.getName(), files);
    assertThat(report.lines().filter(line -> line.matches("[0-9]+ .*")).toList())
        .zipSatisfy(
            causes.entrySet(),
            (line, cause) -> {
              assertThat(line).contains(cause.getValue()).containsOnlyOnce(cause.getKey() + ": ");
              assertThat(Integer.parseInt(line.substring(0, line.indexOf(' '))))
                  .as(line)
                  .isLessThan(2000);
            });
  }

  private void addOversized() throws IOException {
    TensorProto.Builder floats = TensorProto.newBuilder().setName("w").setDataType(1);
    add(adding(floats.clone().addDims(MILLION).addDims(MILLION)), "elements in one tensor");
    add(adding(floats.clone().addDims(1000 * MILLION)), "the file holds 0");
    add(adding(floats.clone().addDims(-1)), "negative dimension");
    add(
        new TestModel(13).input("x", 1 << 20, 1 << 20).node("Relu", "x", "y"),
        "elements in one tensor");
    add(
        new TestModel(13)
            .input("x", 1)
            .longs("shape", MILLION, MILLION)
            .node("Expand", "x,shape", "y"),
        "elements in one tensor");
    add(filled(MILLION, MILLION), "elements in one tensor");
    add(filled(1000, MILLION), "-Xmx");
    ByteString emptyNodes = ByteString.copyFromUtf8("\n\0".repeat(5 * (int) MILLION));
    add(
        field(ModelProto.GRAPH_FIELD_NUMBER, emptyNodes).toByteArray(),
        "more fields than the limit");
    TestModel doubling =
        new TestModel(13)
            .input("x", 1)
            .function("F0", "a", "b", body -> body.addNode(call("Relu", "a", "b")));
    for (int level = 1; level < 12; level++) {
      List<NodeProto> calls = Collections.nCopies(10, call("local::F" + (level - 1), "a", "b"));
      doubling.function("F" + level, "a", "b", body -> body.addAllNode(calls));
    }
    add(doubling.node("local::F11", "x", "y"), "with its functions expanded");
  }

  private void addTangled() throws IOException {
    add(new TestModel(13).input("x", 1).node("Add", "x,b", "a").node("Relu", "a", "b"), "cycle");
    add(
        new TestModel(13)
            .input("x", 1)
            .function("F", "a", "b", body -> body.addNode(call("local::F", "a", "b")))
            .node("local::F", "x", "y"),
        "calls itself");
    TestModel chain = new TestModel(13).input("x", 1);
    for (int level = 0; level < DEPTH; level++) {
      NodeProto next = call("local::F" + (level + 1), "a", "b");
      chain.function("F" + level, "a", "b", body -> body.addNode(next));
    }
    add(chain.node("local::F0", "x", "y"), "nested deeper");
    ByteString graph = ByteString.EMPTY;
    for (int level = 0; level < DEPTH; level++) {
      ByteString attribute = field(AttributeProto.G_FIELD_NUMBER, graph);
      graph =
          field(GraphProto.NODE_FIELD_NUMBER, field(NodeProto.ATTRIBUTE_FIELD_NUMBER, attribute));
    }
    add(field(ModelProto.GRAPH_FIELD_NUMBER, graph).toByteArray(), "nested deeper");
  }

  private void addEscaping() throws IOException {
    Path outside = Files.write(root.resolve("outside.bin"), new byte[4]);
    Files.createSymbolicLink(root.resolve("models/link.bin"), outside);
    Files.write(root.resolve("models/short.bin"), new byte[4]);
    for (String location : List.of("../outside.bin", outside.toString(), "link.bin")) {
      add(adding(external("w", 1, location, 0)), "outside the model's folder");
    }
    add(adding(external("w", 1, "absent.bin", 0)), "missing");
    add(adding(external("w", 1000 * MILLION, "short.bin", 0)), "truncated");
  }

  private void addImpostors() throws IOException {
    add(
        latin1("version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n"),
        "git lfs pull");
    add(latin1("\200\2\212\n"), "PyTorch checkpoint");
    add(latin1("\n<!DOCTYPE html>"), "web page");
    add(new byte[0], "empty");
    byte[] whole = new TestModel(13).input("x", 1).node("Relu", "x", "y").bytes();
    add(Arrays.copyOf(whole, whole.length / 2), "truncated");
    Path checkpoint = add(latin1("PK\3\4"), "PyTorch checkpoint");
    try (RandomAccessFile sparse = new RandomAccessFile(checkpoint.toFile(), "rw")) {
      sparse.setLength(400 * MILLION);
    }
  }

  private static TestModel adding(TensorProto.Builder weights) {
    return new TestModel(13).input("x", 1).initializer(weights).node("Add", "x,w", "y");
  }

  private static TestModel filled(long... shape) {
    return new TestModel(13)
        .input("x", 1)
        .longs("shape", shape)
        .node("ConstantOfShape", "shape", "w")
        .node("Add", "x,w", "y");
  }

  private static ByteString field(int number, ByteString contents) throws IOException {
    ByteString.Output head = ByteString.newOutput();
    CodedOutputStream out = CodedOutputStream.newInstance(head);
    out.writeTag(number, WireFormat.WIRETYPE_LENGTH_DELIMITED);
    out.writeUInt32NoTag(contents.size());
    out.flush();
    return head.toByteString().concat(contents);
  }

  private static byte[] latin1(String text) {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }

  private void add(TestModel model, String cause) throws IOException {
    add(model.bytes(), cause);
  }

  private Path add(byte[] contents, String cause) throws IOException {
    Path file = Files.write(root.resolve("models/" + causes.size() + ".onnx"), contents);
    causes.put(file, cause);
    return file;
  }
}
