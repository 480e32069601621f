package org.adderc.ir.analysis;

import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Finish;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.TensorType;

/**
 * The arithmetic that one sample costs. A subtraction counts as an addition and a division as a
 * multiplication. Comparisons, absolute values, activations, Softmax, LRN, resampling and
 * quantization are not counted.
 */
public record OperationCount(long multiplications, long additions) {
  public static final OperationCount ZERO = new OperationCount(0, 0);

  /** For a graph whose dimensions are fixed, except that a dynamic leading one counts as 1. */
  public static OperationCount of(Graph graph) {
    return graph.nodes().stream()
        .map(OperationCount::wholeBatch)
        .reduce(ZERO, OperationCount::plus)
        .perSample(graph);
  }

  /** For one node of such a graph. */
  public static OperationCount of(Graph graph, Node node) {
    return wholeBatch(node).perSample(graph);
  }

  /** The (input, weight) pairs that a layer or product meets in its whole batch; else 0. */
  public static long pairs(Node node) {
    TensorType first = node.operand(0).type();
    return switch (node.op()) {
      case Op.Layer layer -> Math.multiplyExact(size(node), filterSize(node) * layer.terms());
      case Op.Fused fused ->
          Math.multiplyExact(size(node), filterSize(node) * fused.layer().terms());
      case Op.ConvTranspose _ -> Math.multiplyExact(size(node.operand(0)), filterSize(node));
      case Op.Recurrent _ -> recurrentPairs(node);
      case Op.MatMul _ -> Math.multiplyExact(size(node), first.dimension(first.rank() - 1));
      default -> 0;
    };
  }

  /** The terms of such a graph's adder layers, weighted by the work of one term; 0 with none. */
  public static double meanTerms(Graph graph) {
    double allTerms = 0;
    double oneTerm = 0;
    for (Node node : graph.nodes()) {
      if (node.op() instanceof Op.AdderConv adder) {
        allTerms += (double) pairs(node);
        oneTerm += (double) pairs(node) / adder.terms();
      }
    }
    return oneTerm == 0 ? 0 : allTerms / oneTerm;
  }

  public OperationCount plus(OperationCount other) {
    return new OperationCount(
        Math.addExact(multiplications, other.multiplications),
        Math.addExact(additions, other.additions));
  }

  private OperationCount perSample(Graph graph) {
    int batch = Batching.batchSize(graph).orElse(1);
    return new OperationCount(multiplications / batch, additions / batch);
  }

  private static OperationCount wholeBatch(Node node) {
    long outputs = size(node);
    long inputs = size(node.operand(0));
    return switch (node.op()) {
      case Op.Layer layer -> layer(layer, node);
      case Op.Fused fused -> {
        long gates = fused.steps().stream().filter(Finish.Gate.class::isInstance).count();
        long residuals = fused.hasResidual() ? 1 : 0;
        yield layer(fused.layer(), node)
            .plus(new OperationCount(gates * outputs, residuals * outputs));
      }
      case Op.ConvTranspose _, Op.MatMul _, Op.Recurrent _ ->
          new OperationCount(pairs(node), pairs(node));
      case Op.BatchNorm _ -> new OperationCount(outputs, outputs);
      case Op.Pool(Op.Pool.Kind kind, Window window) when kind != Op.Pool.Kind.MAX ->
          new OperationCount(outputs, Math.multiplyExact(outputs, window.taps() - 1));
      case Op.Reduce reduce -> reduction(reduce.kind(), Math.max(0, inputs - outputs), outputs);
      case Op.Binary(Op.Binary.Kind kind) ->
          switch (kind) {
            case ADD, SUB -> new OperationCount(0, outputs);
            case MUL, DIV -> new OperationCount(outputs, 0);
            default -> ZERO;
          };
      default -> ZERO;
    };
  }

  /** A sum of k pairs and a bias takes k additions. An adder layer scales each output once. */
  private static OperationCount layer(Op.Layer layer, Node node) {
    long pairs = pairs(node);
    return layer instanceof Op.Conv
        ? new OperationCount(pairs, pairs)
        : new OperationCount(size(node), Math.multiplyExact(pairs, 2));
  }

  private static OperationCount reduction(Op.Reduce.Kind kind, long steps, long outputs) {
    return switch (kind) {
      case SUM -> new OperationCount(0, steps);
      case MEAN -> new OperationCount(outputs, steps);
      case PRODUCT -> new OperationCount(steps, 0);
      case MAX, MIN -> ZERO;
    };
  }

  /** Each step of each sequence meets every weight of W and R. */
  private static long recurrentPairs(Node node) {
    TensorType x = node.operand(0).type();
    long steps = x.withDim(2, Dim.of(1)).size();
    return Math.multiplyExact(steps, size(node.operand(1)) + size(node.operand(2)));
  }

  private static long filterSize(Node node) {
    return node.operand(1).type().withDim(0, Dim.of(1)).size();
  }

  private static long size(Value value) {
    TensorType type = value.type();
    return (type.rank() == 0 || type.isFixed(0) ? type : type.withDim(0, Dim.of(1))).size();
  }
}
