package org.adderc.onnx.read;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.adderc.core.InvalidModelException;
import org.adderc.core.UnsupportedModelException;
import org.adderc.ir.type.Limits;
import org.adderc.onnx.file.FileLimits;
import org.adderc.onnx.lower.Operator;
import org.adderc.onnx.lower.Operators;
import org.adderc.onnx.proto.AttributeProto;
import org.adderc.onnx.proto.FunctionProto;
import org.adderc.onnx.proto.GraphProto;
import org.adderc.onnx.proto.NodeProto;

/**
 * Looks a model over before anything is decoded: names every unsupported operator at once, and
 * measures what the functions would expand to without expanding them.
 */
final class Survey {
  static final String IF = "If";

  private static final int MOST_NAMED = 40;
  private static final Set<String> CONTROL_FLOW = Set.of(IF, "Loop", "Scan", "SequenceMap");

  /** How much a list of nodes expands to. */
  private record Size(long nodes, long connections) {
    Size plus(Size other) {
      Size sum = new Size(nodes + other.nodes, connections + other.connections);
      if (sum.nodes > Limits.MAX_NODES || sum.connections > FileLimits.CONNECTIONS) {
        throw new InvalidModelException(
            "with its functions expanded, the graph exceeds the limit of %d nodes or %d connections"
                .formatted(Limits.MAX_NODES, FileLimits.CONNECTIONS));
      }
      return sum;
    }
  }

  private final Functions functions;
  private final Opsets modelOpsets;
  private final IdentityHashMap<FunctionProto, Size> sizes = new IdentityHashMap<>();
  private final Set<FunctionProto> entered = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<String> unsupported = new TreeSet<>();
  private boolean branches;

  private Survey(Functions functions, Opsets modelOpsets) {
    this.functions = functions;
    this.modelOpsets = modelOpsets;
  }

  static void check(GraphProto graph, Functions functions, Opsets opsets) {
    Survey survey = new Survey(functions, opsets);
    survey.visit(graph.getNodeList(), opsets, 0);
    if (!survey.unsupported.isEmpty()) {
      if (survey.branches) {
        survey.unsupported.add("If (control flow, unless its condition is constant)");
      }
      throw new UnsupportedModelException(survey.refusal());
    }
  }

  static void requireShallow(int depth) {
    if (depth > FileLimits.NESTING) {
      throw new InvalidModelException(
          "functions and subgraphs are nested deeper than the limit of " + FileLimits.NESTING);
    }
  }

  private Size visit(List<NodeProto> nodes, Opsets opsets, int depth) {
    requireShallow(depth);
    Size size = new Size(0, 0);
    for (NodeProto node : nodes) {
      int connections = node.getInputCount() + node.getOutputCount() + node.getAttributeCount();
      size = size.plus(new Size(1, connections));
      Optional<FunctionProto> function = functions.calledBy(node);
      if (function.isPresent()) {
        size = size.plus(visit(function.get(), depth + 1));
      } else {
        classify(node, opsets);
      }
      for (AttributeProto attribute : node.getAttributeList()) {
        if (attribute.hasG()) {
          GraphProto subgraph = attribute.getG();
          size = size.plus(new Size(subgraph.getInitializerCount(), subgraph.getOutputCount()));
          size = size.plus(visit(subgraph.getNodeList(), opsets, depth + 1));
        }
      }
    }
    return size;
  }

  private Size visit(FunctionProto function, int depth) {
    Size size = sizes.get(function);
    if (size == null) {
      if (!entered.add(function)) {
        throw new InvalidModelException("function '" + function.getName() + "' calls itself");
      }
      int parameters =
          function.getInputCount()
              + function.getOutputCount()
              + function.getAttributeDefaultCount()
              + function.getOpsetImportCount();
      Opsets opsets = modelOpsets.with(function.getOpsetImportList());
      size = visit(function.getNodeList(), opsets, depth).plus(new Size(0, parameters));
      sizes.put(function, size);
    }
    return size;
  }

  private void classify(NodeProto node, Opsets opsets) {
    String name = Functions.operatorOf(node);
    Optional<Operator> operator = Operators.find(name);
    if (operator.isPresent()) {
      int version = opsets.versionFor(node);
      if (version < operator.get().since()) {
        unsupported.add(
            "%s (at opset %d; read from %d)".formatted(name, version, operator.get().since()));
      }
    } else if (name.equals(IF)) {
      branches = true;
    } else {
      unsupported.add(CONTROL_FLOW.contains(name) ? name + " (control flow)" : name);
    }
  }

  private String refusal() {
    String names = unsupported.stream().limit(MOST_NAMED).collect(Collectors.joining(", "));
    int unnamed = unsupported.size() - MOST_NAMED;
    return "unsupported operator%s %s%s; export the part of the model that does without"
        .formatted(
            unsupported.size() == 1 ? "" : "s",
            names,
            unnamed > 0 ? " and " + unnamed + " more" : "");
  }
}
