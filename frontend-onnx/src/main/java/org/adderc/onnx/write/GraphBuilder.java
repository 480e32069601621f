package org.adderc.onnx.write;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.adderc.core.InvalidModelException;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Output;
import org.adderc.ir.graph.Value;
import org.adderc.ir.io.Names;
import org.adderc.onnx.format.UniqueNames;
import org.adderc.onnx.proto.NodeProto;

/** Collects the nodes and initializers of an ONNX graph, and gives each a name of its own. */
final class GraphBuilder {
  private final Graph graph;
  private final StoredValues stored;
  private final UniqueNames valueNames = new UniqueNames();
  private final UniqueNames nodeNames = new UniqueNames();
  private final Map<Value, String> names = new HashMap<>();
  private final Map<Node, String> ownNames = new HashMap<>();
  private final Map<String, Rows> initializers = new LinkedHashMap<>();
  private final List<NodeProto> nodes = new ArrayList<>();

  /** Inputs, outputs and the graph's nodes choose their names before any helper does. */
  GraphBuilder(Graph graph, StoredValues stored) {
    this.graph = graph;
    this.stored = stored;
    graph.inputs().forEach(input -> names.put(input, valueNames.claim(input.name())));
    for (Output output : graph.outputs()) {
      if (!output.name().equals(names.get(output.value()))) {
        if (!valueNames.claim(output.name()).equals(output.name())) {
          throw new InvalidModelException(
              "output " + Names.quoted(output.name()) + " needs a name of its own");
        }
        if (output.value() instanceof Node) {
          names.putIfAbsent(output.value(), output.name());
        }
      }
    }
    graph.nodes().forEach(node -> ownNames.put(node, nodeNames.claim(node.name())));
  }

  /** The name of a value. A constant becomes an initializer when it is first asked for. */
  String nameOf(Value value) {
    return names.computeIfAbsent(
        value,
        _ ->
            stored(value)
                .map(rows -> initializer(value.name(), rows))
                .orElseGet(() -> valueNames.claim(value.name())));
  }

  /** The nodes that have just this one's operands, itself included, in the graph's order. */
  List<Node> withSameOperands(Node node) {
    return graph.users(node.operand(0)).stream()
        .filter(other -> other.operands().equals(node.operands()))
        .toList();
  }

  Optional<Rows> stored(Value value) {
    return stored.of(value);
  }

  String initializer(String wish, Rows rows) {
    String name = valueNames.claim(wish);
    initializers.put(name, rows);
    return name;
  }

  /** A name for a value that the IR does not have. */
  String freshValue(String wish) {
    return valueNames.claim(wish);
  }

  /** Adds the ONNX node that bears an IR node's name and documentation. */
  void addFor(Node node, NodeProto proto) {
    NodeProto.Builder named = proto.toBuilder().setName(Objects.requireNonNull(ownNames.get(node)));
    nodes.add((node.doc().isEmpty() ? named : named.setDocString(node.doc())).build());
  }

  /** Adds a node that the IR does not have, and returns the name of its result. */
  String addHelper(NodeProto proto) {
    String wish = proto.getOutput(0);
    nodes.add(proto.toBuilder().setName(nodeNames.claim(wish)).build());
    return wish;
  }

  List<NodeProto> nodes() {
    return nodes;
  }

  Map<String, Rows> initializers() {
    return initializers;
  }
}
