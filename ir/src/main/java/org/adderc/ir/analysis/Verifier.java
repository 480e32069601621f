package org.adderc.ir.analysis;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.adderc.core.InvalidModelException;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Output;
import org.adderc.ir.graph.Value;
import org.adderc.ir.io.Names;
import org.adderc.ir.type.Limits;
import org.adderc.ir.type.TensorType;

/** Checks what the construction of a graph does not ensure. */
public final class Verifier {
  private Verifier() {}

  /**
   * Checks a graph's inputs, outputs and size.
   *
   * @throws InvalidModelException at the first fault
   */
  public static void verify(Graph graph) {
    Limits.checkNodeCount("the graph", graph.nodes().size());
    if (graph.outputs().isEmpty()) {
      throw new InvalidModelException("the graph has no outputs");
    }
    checkUnique("inputs", graph.inputs().stream().map(Input::name).toList());
    checkUnique("outputs", graph.outputs().stream().map(Output::name).toList());
    for (Input input : graph.inputs()) {
      Limits.checkType("input " + Names.quoted(input.name()), input.type());
    }
    Set<Input> declared = Set.copyOf(graph.inputs());
    for (Node node : graph.nodes()) {
      for (Value operand : node.operands()) {
        checkDeclared(operand, declared, () -> node.op().describe(node.name()));
      }
    }
    for (Output output : graph.outputs()) {
      String what = "output " + Names.quoted(output.name());
      checkDeclared(output.value(), declared, () -> what);
      if (!output.type().isCompatibleWith(output.value().type())) {
        throw new InvalidModelException(
            Names.printable(
                "%s is declared as %s, but is %s"
                    .formatted(what, output.type(), output.value().type())));
      }
    }
  }

  /**
   * Checks that each value of a graph that is about to run could be allocated. Before then, a pass
   * may still remove a value that is too large.
   */
  public static void verifySizes(Graph graph) {
    try {
      for (Node node : graph.nodes()) {
        Limits.checkType("the result of " + node.op().describe(node.name()), node.type());
      }
    } catch (InvalidModelException e) {
      throw graph.metadata().naming(e);
    }
  }

  /**
   * Checks that a rewrite kept the names, order and types of a graph's inputs and outputs.
   *
   * @throws IllegalStateException if not, since that is a bug in the rewrite
   */
  public static void verifySameSignature(Graph before, Graph after) {
    if (!signature(before).equals(signature(after))) {
      throw new IllegalStateException(
          "a rewrite changed the signature %s to %s"
              .formatted(signature(before), signature(after)));
    }
  }

  private record Port(String role, String name, TensorType type) {
    @Override
    public String toString() {
      return Names.printable(role + " " + name + ": " + type);
    }
  }

  private static List<Port> signature(Graph graph) {
    List<Port> ports = new ArrayList<>();
    graph.inputs().forEach(input -> ports.add(new Port("input", input.name(), input.type())));
    graph.outputs().forEach(output -> ports.add(new Port("output", output.name(), output.type())));
    return ports;
  }

  private static void checkUnique(String role, List<String> names) {
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(name)) {
        throw new InvalidModelException("two " + role + " are named " + Names.quoted(name));
      }
    }
  }

  private static void checkDeclared(Value value, Set<Input> declared, Supplier<String> user) {
    if (value instanceof Input input && !declared.contains(input)) {
      throw new InvalidModelException(
          "%s reads %s, which is not an input of the graph"
              .formatted(user.get(), Names.quoted(input.name())));
    }
  }
}
