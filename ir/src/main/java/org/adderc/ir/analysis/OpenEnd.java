package org.adderc.ir.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Output;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;

/**
 * A graph cut before the nodes whose shapes depend on values, as those from a NonMaxSuppression on
 * do. The body can be planned, counted and converted as any graph can. The end runs node by node.
 *
 * @param body takes the graph's inputs. Its outputs are the floats that the end needs from it, such
 *     as boxes and scores, and are named after the output that they serve.
 * @param end takes the graph's inputs and then the body's outputs, and gives the graph's outputs
 */
public record OpenEnd(Graph body, Graph end) {
  /** Empty if the shapes of the graph's inputs settle all others. */
  public static Optional<OpenEnd> of(Graph graph) {
    Set<Value> open = new HashSet<>();
    for (Node node : graph.nodes()) {
      if (node.op() instanceof Op.NonMaxSuppression
          || node.operands().stream().anyMatch(open::contains)) {
        open.add(node);
      }
    }
    return open.isEmpty() ? Optional.empty() : Optional.of(cut(graph, open));
  }

  /** The body, or the whole of a graph that has no open end. */
  public static Graph bodyOf(Graph graph) {
    return of(graph).map(OpenEnd::body).orElse(graph);
  }

  private static OpenEnd cut(Graph graph, Set<Value> open) {
    Map<Value, String> outputNames = new HashMap<>();
    graph.outputs().forEach(output -> outputNames.putIfAbsent(output.value(), output.name()));
    Set<Value> needed = new HashSet<>(outputNames.keySet());
    List<Node> crossing = new ArrayList<>();
    for (Node node : graph.nodes().reversed()) {
      if (needed.contains(node)) {
        // Shapes, indices and views go with the end, so that a body's outputs are worth comparing.
        boolean isResult =
            node.type().element().isFloatingPoint() && !(node.op() instanceof Op.View);
        if (open.contains(node) || !isResult) {
          needed.addAll(node.operands());
        } else {
          crossing.addFirst(node);
        }
      }
    }
    List<Output> outputs = new ArrayList<>();
    List<Input> inputs = new ArrayList<>(graph.inputs());
    Map<Node, Value> received = new HashMap<>();
    String served =
        graph.outputs().stream()
            .filter(output -> open.contains(output.value()))
            .map(Output::name)
            .findFirst()
            .orElse("");
    for (Node node : crossing) {
      outputs.add(new Output(outputNames.getOrDefault(node, served + "/" + node.name()), node));
      inputs.add(new Input(node.name(), node.type()));
      received.put(node, inputs.getLast());
    }
    if (outputs.isEmpty()) {
      // A back end needs an output to plan for.
      outputs.add(new Output("nothing", Constant.scalar("nothing", 0)));
      inputs.add(new Input("nothing", outputs.getFirst().type()));
    }
    Graph end = graph.rewrite(received::getOrDefault);
    return new OpenEnd(
        new Graph(graph.inputs(), outputs, graph.metadata()),
        new Graph(inputs, end.outputs(), graph.metadata()));
  }

  /** The whole graph again, with a body that has the inputs and outputs of this one. */
  public Graph after(Graph newBody) {
    List<Value> given = new ArrayList<>(newBody.inputs());
    newBody.outputs().forEach(output -> given.add(output.value()));
    Graph joined =
        end.rewrite(
            newBody.inputs(), input -> given.get(end.inputs().indexOf(input)), (_, node) -> node);
    List<Output> outputs = new ArrayList<>();
    for (Output declared : end.outputs()) {
      outputs.add(
          new Output(
              declared.name(), joined.outputs().get(outputs.size()).value(), declared.type()));
    }
    return new Graph(newBody.inputs(), outputs, newBody.metadata());
  }
}
