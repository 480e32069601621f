package org.adderc.onnx.write;

import java.util.List;
import java.util.stream.Stream;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Node;
import org.adderc.onnx.format.Protos;
import org.adderc.onnx.proto.AttributeProto;

/** The means to spell one IR node as one ONNX node, or as one among some helpers. */
record Spelling(GraphBuilder graph, Node node) {
  String operand(int index) {
    return graph.nameOf(node.operand(index));
  }

  /** The node's operands, then any further inputs. */
  List<String> operands(String... more) {
    return Stream.concat(node.operands().stream().map(graph::nameOf), Stream.of(more)).toList();
  }

  /** Spells the node as an operator over its own operands. */
  void as(String type, AttributeProto... attributes) {
    as(type, operands(), attributes);
  }

  void as(String type, List<String> inputs, AttributeProto... attributes) {
    graph.addFor(node, Protos.node(type, inputs, graph.nameOf(node), attributes));
  }

  /** Adds a node on the way to the result, and returns the name of its value. */
  String step(String type, List<String> inputs, AttributeProto... attributes) {
    return graph.addHelper(Protos.node(type, inputs, fresh(type), attributes));
  }

  String fresh(String role) {
    return graph.freshValue(node.name() + "/" + role);
  }

  String integers(String role, List<Integer> values) {
    long[] longs = values.stream().mapToLong(Integer::longValue).toArray();
    return graph.initializer(node.name() + "/" + role, Rows.all(Tensor.of(longs, longs.length)));
  }

  String scalar(String role, float value) {
    return graph.initializer(node.name() + "/" + role, Rows.all(Tensor.of(new float[] {value})));
  }
}
