package org.adderc.tests.onnx;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.TestGraph;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.TensorType;
import org.adderc.onnx.OnnxReader;
import org.adderc.onnx.OnnxWriter;
import org.adderc.onnx.format.DataTypes;
import org.adderc.onnx.format.Domains;
import org.adderc.onnx.format.Protos;
import org.adderc.onnx.format.RawData;
import org.adderc.onnx.proto.AttributeProto;
import org.adderc.onnx.proto.FunctionProto;
import org.adderc.onnx.proto.GraphProto;
import org.adderc.onnx.proto.ModelProto;
import org.adderc.onnx.proto.NodeProto;
import org.adderc.onnx.proto.TensorProto;
import org.adderc.onnx.proto.ValueInfoProto;
import org.adderc.tests.support.OnnxRuntimePeer;
import org.junit.jupiter.api.Named;

/** Builds an ONNX file as an exporter would, node by node. Lists of names are comma-separated. */
final class TestModel {
  private final ModelProto.Builder model = ModelProto.newBuilder().setIrVersion(10);
  private final GraphProto.Builder graph = GraphProto.newBuilder().setName("test");
  private final TestGraph random = new TestGraph(1);
  private final List<TensorType> inputTypes = new ArrayList<>();

  TestModel(int opset) {
    model.addOpsetImport(Protos.opset(Domains.STANDARD, opset));
  }

  TestModel importing(String domain) {
    model.addOpsetImport(Protos.opset(domain, 1));
    return this;
  }

  /** A node, whose type may begin with a domain and "::". */
  static NodeProto call(String type, String inputs, String outputs, AttributeProto... attributes) {
    int colons = type.indexOf("::");
    return NodeProto.newBuilder()
        .setDomain(colons < 0 ? "" : type.substring(0, colons))
        .setOpType(colons < 0 ? type : type.substring(colons + 2))
        .addAllInput(names(inputs))
        .addAllOutput(names(outputs))
        .addAllAttribute(List.of(attributes))
        .build();
  }

  /** A graph for an attribute, whose result is that of its last node. */
  static AttributeProto subgraph(String attribute, NodeProto... nodes) {
    ValueInfoProto result =
        ValueInfoProto.newBuilder().setName(nodes[nodes.length - 1].getOutput(0)).build();
    return Protos.graph(
        attribute,
        GraphProto.newBuilder()
            .setName(attribute)
            .addAllNode(List.of(nodes))
            .addOutput(result)
            .build());
  }

  static AttributeProto ints(String name, int... values) {
    return Protos.integers(name, Arrays.stream(values).boxed().toList());
  }

  static TensorProto.Builder tensor(String name, Tensor tensor) {
    ByteBuffer bytes = ByteBuffer.allocate(tensor.size() * DataTypes.width(tensor.type()));
    RawData.encode(tensor, 0, tensor.size(), bytes);
    TensorProto.Builder proto =
        TensorProto.newBuilder().setName(name).setDataType(DataTypes.code(tensor.type()));
    Arrays.stream(tensor.shape()).forEach(proto::addDims);
    return proto.setRawData(ByteString.copyFrom(bytes.array()));
  }

  /** A float32 vector that lies in another file. */
  static TensorProto.Builder external(String name, long length, String location, long offset) {
    return TensorProto.newBuilder()
        .setName(name)
        .setDataType(DataTypes.code(ElementType.FLOAT32))
        .addDims(length)
        .setDataLocation(1)
        .addExternalData(Protos.entry("location", location))
        .addExternalData(Protos.entry("offset", Long.toString(offset)));
  }

  TestModel input(String name, int... shape) {
    return input(name, TensorType.float32(shape));
  }

  TestModel input(String name, TensorType type) {
    graph.addInput(Protos.valueInfo(name, type));
    inputTypes.add(type);
    return this;
  }

  /** An input of some shape whose listed axes the file leaves open. */
  TestModel dynamicInput(String name, Set<Integer> open, int... shape) {
    TensorType declared = TensorType.float32(shape);
    for (int axis : open) {
      declared = declared.withDim(axis, new Dim.Named(name + axis));
    }
    graph.addInput(Protos.valueInfo(name, declared));
    inputTypes.add(TensorType.float32(shape));
    return this;
  }

  TestModel weights(String name, int... shape) {
    return constant(name, random.random(shape));
  }

  TestModel longs(String name, long... values) {
    return constant(name, Tensor.of(values, values.length));
  }

  TestModel floats(String name, float... values) {
    return constant(name, Tensor.of(values, values.length));
  }

  TestModel scalar(String name, float value) {
    return constant(name, Tensor.of(new float[] {value}));
  }

  TestModel constant(String name, Tensor tensor) {
    return initializer(tensor(name, tensor));
  }

  TestModel initializer(TensorProto.Builder tensor) {
    graph.addInitializer(tensor);
    return this;
  }

  TestModel node(String type, String inputs, String outputs, AttributeProto... attributes) {
    graph.addNode(call(type, inputs, outputs, attributes));
    return this;
  }

  /** Defines local::NAME. */
  TestModel function(
      String name, String inputs, String outputs, UnaryOperator<FunctionProto.Builder> body) {
    if (model.getFunctionsCount() == 0) {
      model.addOpsetImport(Protos.opset("local", 1));
    }
    model.addFunctions(
        body.apply(
            FunctionProto.newBuilder()
                .setDomain("local")
                .setName(name)
                .addAllInput(names(inputs))
                .addAllOutput(names(outputs))
                .addAllOpsetImport(model.getOpsetImportList())));
    return this;
  }

  /** Changes what the methods above cannot. */
  TestModel edit(Consumer<GraphProto.Builder> change) {
    change.accept(graph);
    return this;
  }

  /** Declares outputs. Without any, the results of the last node are the outputs. */
  TestModel outputs(String outputs) {
    names(outputs).forEach(name -> graph.addOutput(ValueInfoProto.newBuilder().setName(name)));
    return this;
  }

  byte[] bytes() {
    if (graph.getOutputCount() == 0) {
      outputs(String.join(",", graph.getNode(graph.getNodeCount() - 1).getOutputList()));
    }
    return model.setGraph(graph).build().toByteArray();
  }

  Graph read() {
    return OnnxReader.read(bytes(), "model.onnx");
  }

  Tensor[] randomInputs() {
    return inputTypes.stream().map(random::random).toArray(Tensor[]::new);
  }

  /** Checks every back end, and the file that adderc writes, against ONNX Runtime. */
  void agreesWithOnnxRuntime() {
    Tensor[] inputs = randomInputs();
    gives(inputs, OnnxRuntimePeer.run(bytes(), inputs));
  }

  /** Checks every back end, and ONNX Runtime on the file that adderc writes. */
  void gives(Tensor[] inputs, List<Tensor> expected) {
    Graph imported = read();
    for (Named<Supplier<Backend>> named : Pipelines.backends().toList()) {
      try (Backend backend = named.getPayload().get()) {
        Agreement.OPERATOR.check(Pipelines.run(imported, backend, inputs), expected);
      }
    }
    Agreement.OPERATOR.check(OnnxRuntimePeer.run(OnnxWriter.toBytes(imported), inputs), expected);
  }

  void gives(Tensor input, Tensor expected) {
    gives(new Tensor[] {input}, List.of(expected));
  }

  private static List<String> names(String list) {
    return list.isEmpty() ? List.of() : List.of(list.split(",", -1));
  }
}
