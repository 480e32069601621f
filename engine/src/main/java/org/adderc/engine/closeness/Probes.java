package org.adderc.engine.closeness;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.adderc.core.ElementType;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Output;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.TensorType;

/**
 * The values by which a model's outputs are judged. Most outputs stand for themselves. But a
 * choice, such as the best class or the boxes that survive suppression, is no measure of how near a
 * model came, so the scores behind it stand for it. Logits stand for a classifier's Softmax, under
 * which most classes are next to zero for every sample.
 *
 * @param graph the model, with the probes as its outputs
 * @param owners for each probe, the place of the model's output that it stands for
 */
public record Probes(Graph graph, List<Integer> owners) {
  public Probes {
    owners = List.copyOf(owners);
  }

  /** Models that differ only in their layers have the same probes. */
  public static Probes of(Graph model) {
    Set<Value> learnt = learnt(model);
    Set<Value> chosen = new HashSet<>();
    for (Node node : model.nodes()) {
      if (!isLayer(node)
          && learnt.contains(node)
          && (chooses(node) || node.operands().stream().anyMatch(chosen::contains))) {
        chosen.add(node);
      }
    }
    List<Output> probes = new ArrayList<>();
    List<Integer> owners = new ArrayList<>();
    for (int place = 0; place < model.outputs().size(); place++) {
      for (Value probe : behind(model.outputs().get(place).value(), learnt, chosen)) {
        probes.add(new Output("probe" + probes.size(), logitsOr(probe)));
        owners.add(place);
      }
    }
    return new Probes(new Graph(model.inputs(), probes, model.metadata()), owners);
  }

  /** The same without the probes that no layer affects, such as a table of anchors. */
  public Probes onlyLearnt() {
    Set<Value> learnt = learnt(graph);
    List<Integer> kept =
        IntStream.range(0, owners.size())
            .filter(probe -> learnt.contains(graph.outputs().get(probe).value()))
            .boxed()
            .toList();
    List<Output> probes = kept.stream().map(graph.outputs()::get).toList();
    return new Probes(
        new Graph(graph.inputs(), probes, graph.metadata()),
        kept.stream().map(owners::get).toList());
  }

  private static Set<Value> learnt(Graph model) {
    Set<Value> learnt = new HashSet<>();
    for (Node node : model.nodes()) {
      boolean readsValues = !(node.op() instanceof Op.Shape);
      if (isLayer(node) || (readsValues && node.operands().stream().anyMatch(learnt::contains))) {
        learnt.add(node);
      }
    }
    return learnt;
  }

  private static boolean isLayer(Node node) {
    return node.op() instanceof Op.Layer || node.op() instanceof Op.ConvTranspose;
  }

  /** Whether a node turns scores into positions. */
  private static boolean chooses(Node node) {

    return node.type().element() == ElementType.INT64
        && node.operand(0).type().element().isFloatingPoint()
        && !(node.op() instanceof Op.Cast);
  }

  /** The output itself, or the last learnt values before the choices that it comes from. */
  private static Set<Value> behind(Value output, Set<Value> learnt, Set<Value> chosen) {
    Set<Value> probes = new LinkedHashSet<>();
    Set<Value> seen = new HashSet<>();
    Deque<Value> pending = new ArrayDeque<>(List.of(output));
    while (!pending.isEmpty()) {
      Value value = pending.pop();
      if (!(value instanceof Node node && chosen.contains(node))) {
        probes.add(value);
      } else if (seen.add(node)) {
        node.operands().stream().filter(learnt::contains).forEach(pending::add);
      }
    }
    return probes;
  }

  private static Value logitsOr(Value probe) {
    Value value = probe;
    while (value instanceof Node node && onlyPassesOn(node.op())) {
      value = node.operand(0);
    }
    return value instanceof Node node && node.op() instanceof Op.Softmax && isOneVector(node.type())
        ? node.operand(0)
        : probe;
  }

  private static boolean onlyPassesOn(Op op) {
    return op instanceof Op.View
        || op instanceof Op.Cast
        || op instanceof Op.Quantize
        || op instanceof Op.Dequantize;
  }

  private static boolean isOneVector(TensorType type) {
    return type.dims().stream().skip(1).filter(dim -> !dim.equals(Dim.of(1))).count() <= 1;
  }
}
