package org.adderc.tests.onnx;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.OutsideData;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.TensorType;
import org.adderc.onnx.OnnxReader;
import org.adderc.onnx.file.ModelFile;
import org.adderc.onnx.file.TensorDecoder;
import org.adderc.onnx.proto.ModelProto;
import org.adderc.onnx.proto.TensorProto;

/** A folder of ONNX's conformance data: a model, its inputs and the outputs expected. */
record ConformanceCase(Path folder) {
  /** The tolerances of ONNX's own test runner are 1e-3 and 1e-7; sums in float32 need more. */
  private static final double RELATIVE = 1e-3;

  private static final double ABSOLUTE = 1e-5;

  static List<ConformanceCase> all() throws IOException {
    Path root = OutsideData.systemPackage("libonnx-testdata", "/usr/share/libonnx-testdata/data");
    try (Stream<Path> files = Files.walk(root, 3)) {
      return files
          .filter(file -> file.endsWith("model.onnx"))
          .sorted()
          .map(file -> new ConformanceCase(Objects.requireNonNull(file.getParent())))
          .toList();
    }
  }

  String name() {
    return folder.getFileName().toString();
  }

  Path model() {
    return folder.resolve("model.onnx");
  }

  /** The case as exporters write it: with every input but the first as a weight. */
  Graph withWeights() {
    ModelProto.Builder model = proto().toBuilder();
    List<Input> declared = OnnxReader.read(model()).inputs();
    Tensor[] values = inputs();
    for (int index = 1; index < values.length; index++) {
      model
          .getGraphBuilder()
          .addInitializer(TestModel.tensor(declared.get(index).name(), values[index]));
    }
    return OnnxReader.read(model.build().toByteArray(), name());
  }

  Tensor[] inputs() {
    return tensors("input").toArray(Tensor[]::new);
  }

  /** Holds each element to its own size, and the whole to the agreement of one operator. */
  void check(List<Tensor> actual) {
    List<Tensor> expected = tensors("output");
    assertThat(actual)
        .map(TensorType::of)
        .isEqualTo(expected.stream().map(TensorType::of).toList());
    for (int output = 0; output < expected.size(); output++) {
      Tensor want = expected.get(output);
      if (want.type() != ElementType.FLOAT16) {
        Agreement.OPERATOR.check(actual.get(output), want);
      }
      for (int index = 0; index < want.size(); index++) {
        double a = Elements.getDouble(actual.get(output), index);
        double b = Elements.getDouble(want, index);
        if (Double.compare(a, b) != 0 && !(Math.abs(a - b) <= ABSOLUTE + RELATIVE * Math.abs(b))) {
          throw new AssertionError(
              "element %d of output %d is %s, not %s".formatted(index, output, a, b));
        }
      }
    }
  }

  private List<Tensor> tensors(String role) {
    List<Tensor> tensors = new ArrayList<>();
    TensorDecoder decoder = new TensorDecoder();
    while (true) {
      Path file = folder.resolve("test_data_set_0/%s_%d.pb".formatted(role, tensors.size()));
      if (!Files.exists(file)) {
        return tensors;
      }
      try {
        tensors.add(decoder.decode(TensorProto.parseFrom(Files.readAllBytes(file))));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  ModelProto proto() {
    try {
      return ModelFile.parse(Files.readAllBytes(model()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
