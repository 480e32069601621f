package org.adderc.convert;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adderc.convert.walk.Batches;
import org.adderc.convert.walk.Schedule;
import org.adderc.ir.analysis.OperationCount;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.passes.Pipeline;

/** What it takes to run a graph on one calibration batch. */
public final class Workload {
  /** Writing and reading an activation takes about as long as this many multiply-adds. */
  private static final int COST_OF_AN_ELEMENT = 128;

  private final Graph graph;
  private final Map<String, Node> layers = new HashMap<>();

  public Workload(Graph simplified, Calibration calibration) {
    graph = Pipeline.specialize(simplified, calibration.inputTypes());
    for (Node node : graph.nodes()) {
      if (node.op() instanceof Op.Layer || node.op() instanceof Op.ConvTranspose) {
        layers.put(node.name(), node);
      }
    }
  }

  /** The arithmetic of one sample. */
  public OperationCount operations() {
    return OperationCount.of(graph);
  }

  /** The same for one layer: none for a layer that fixed shapes turn into a constant. */
  public OperationCount operations(Node layer) {
    Node fixed = layers.get(layer.name());
    return fixed == null ? OperationCount.ZERO : OperationCount.of(graph, fixed);
  }

  /**
   * The mean terms of the converted layers of this CNN, weighted by their work; 0 if there is none.
   */
  public double meanTerms(List<LayerOutcome> outcomes) {
    double work = 0;
    double terms = 0;
    for (LayerOutcome outcome : outcomes) {
      long multiplications =
          outcome.converted() ? operations(outcome.layer()).multiplications() : 0;
      work += multiplications;
      terms += (double) multiplications * outcome.terms();
    }
    return work == 0 ? 0 : terms / work;
  }

  /** The positions at which a layer's filters are applied. */
  long positions(Node layer) {
    Node fixed = layers.get(layer.name());
    return fixed == null ? 1 : fixed.type().size() / Math.max(1, fixed.type().dimension(1));
  }

  /** The time of one run, in multiply-adds. */
  double cost() {
    double cost = 1;
    for (Node node : graph.nodes()) {
      cost += OperationCount.pairs(node) + (double) COST_OF_AN_ELEMENT * node.type().size();
    }
    return cost;
  }

  public long weightBytes() {
    return graph.nodes().stream()
        .flatMap(node -> node.operands().stream())
        .filter(Constant.class::isInstance)
        .distinct()
        .mapToLong(Workload::bytes)
        .sum();
  }

  /** The most bytes of activations that are alive at once during the fit's walk. */
  long peakBytes() {
    Map<Value, Integer> reads = new HashMap<>();
    long alive = graph.inputs().stream().mapToLong(Workload::bytes).sum();
    long peak = Math.max(1, alive);
    for (Node node : new Schedule(graph).order()) {
      alive += bytes(node);
      peak = Math.max(peak, alive);
      for (Value operand : node.operands()) {
        boolean lastRead = reads.merge(operand, 1, Integer::sum) == graph.users(operand).size();
        if (lastRead && !(operand instanceof Constant)) {
          alive -= bytes(operand);
        }
      }
    }
    return peak;
  }

  private static long bytes(Value value) {
    return Batches.bytes(value.type());
  }
}
