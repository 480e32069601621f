package org.adderc.convert.walk;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.adderc.convert.fit.Tasks;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Metadata;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Output;
import org.adderc.ir.graph.Value;

/**
 * Takes all the calibration batches through a static graph, as far as it is asked to. The nodes
 * between two requests run as one fused program, and only what a later node reads is stored.
 */
public final class Walk implements AutoCloseable {
  private final Graph graph;
  private final Edits edits;
  private final Spill spill;
  private final Tasks tasks;
  private final int count;
  private final Map<Value, List<Tensor>> fed = new HashMap<>();
  private final Map<Value, Batches> stored = new HashMap<>();
  private final Set<Node> done = new HashSet<>();

  /**
   * Starts at the inputs.
   *
   * @param edits may grow during the walk, by layers that it has not passed
   * @param inputs the batches of each of the graph's inputs, which stay the caller's
   */
  public Walk(
      Graph graph, Edits edits, List<? extends List<Tensor>> inputs, Spill spill, Tasks tasks) {
    this.graph = graph;
    this.edits = edits;
    this.spill = spill;
    this.tasks = tasks;
    this.count = inputs.getFirst().size();
    for (int input = 0; input < inputs.size(); input++) {
      fed.put(graph.inputs().get(input), inputs.get(input));
    }
  }

  /** The batches of a value. They last until the walk has passed the last node that reads it. */
  public List<Tensor> at(Value value) {
    if (value instanceof Constant constant) {
      return Collections.nCopies(count, constant.tensor());
    }
    if (value instanceof Node node && !done.contains(node)) {
      advanceTo(node);
    }
    return Objects.requireNonNull(fed.getOrDefault(value, stored.get(value)), value.name());
  }

  /** Whether an edit has any influence on a value. */
  public boolean differsAt(Value value) {
    return ancestors(value, _ -> true).stream().anyMatch(edits::changes);
  }

  /** Whether a value depends on the graph's inputs. */
  public static boolean varies(Value value) {
    return value instanceof Input
        || ancestors(value, _ -> true).stream()
            .flatMap(node -> node.operands().stream())
            .anyMatch(Input.class::isInstance);
  }

  private void advanceTo(Node goal) {
    Set<Node> ahead = ancestors(goal, node -> !done.contains(node));
    List<Node> segment = graph.nodes().stream().filter(ahead::contains).toList();
    done.addAll(segment);
    List<Value> sources =
        segment.stream()
            .flatMap(node -> node.operands().stream())
            .filter(operand -> !(operand instanceof Constant) && !ahead.contains(operand))
            .distinct()
            .toList();
    List<Node> results =
        segment.stream().filter(node -> node.equals(goal) || isStillRead(node)).toList();
    run(cutOut(segment, sources, results), sources, results);
    for (Value source : sources) {
      Batches batches = isStillRead(source) ? null : stored.remove(source);
      if (batches != null) {
        batches.close();
      }
    }
  }

  private boolean isStillRead(Value value) {
    return !done.containsAll(graph.users(value));
  }

  private static Graph cutOut(List<Node> segment, List<Value> sources, List<Node> results) {
    Map<Value, Value> copies = new HashMap<>();
    List<Input> inputs = new ArrayList<>();
    for (Value source : sources) {
      inputs.add(new Input("source" + inputs.size(), source.type()));
      copies.put(source, inputs.getLast());
    }
    for (Node node : segment) {
      List<Value> operands = node.operands().stream().map(x -> copies.getOrDefault(x, x)).toList();
      copies.put(node, node.withOperands(operands));
    }
    List<Output> outputs = new ArrayList<>();
    for (Node result : results) {
      outputs.add(
          new Output("result" + outputs.size(), Objects.requireNonNull(copies.get(result))));
    }
    return new Graph(inputs, outputs, Metadata.EMPTY);
  }

  private void run(Graph segment, List<Value> sources, List<Node> results) {
    List<List<Tensor>> feeds = sources.stream().map(this::at).toList();
    List<Batches> targets =
        results.stream().map(node -> spill.allocate(node.type(), count)).toList();
    try (BatchProgram program = new BatchProgram(edits.applyTo(segment))) {
      tasks.forEach(
          count,
          (_, batch) -> {
            Tensor[] outputs =
                program.run(feeds.stream().map(feed -> feed.get(batch)).toArray(Tensor[]::new));
            for (int output = 0; output < outputs.length; output++) {
              targets.get(output).put(batch, outputs[output]);
            }
          });
    }
    for (int output = 0; output < results.size(); output++) {
      stored.put(results.get(output), targets.get(output));
    }
  }

  /** A value, if it is a node, and the nodes that it comes from, as far as they pass a test. */
  private static Set<Node> ancestors(Value value, Predicate<Node> included) {
    Set<Node> found = new HashSet<>();
    Deque<Value> pending = new ArrayDeque<>(List.of(value));
    while (!pending.isEmpty()) {
      if (pending.pop() instanceof Node node && included.test(node) && found.add(node)) {
        pending.addAll(node.operands());
      }
    }
    return found;
  }

  @Override
  public void close() {
    stored.values().forEach(Batches::close);
  }
}
