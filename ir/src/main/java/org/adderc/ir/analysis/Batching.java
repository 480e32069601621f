package org.adderc.ir.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.adderc.core.ElementType;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Output;
import org.adderc.ir.graph.Value;
import org.adderc.ir.index.ResizeAxis;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Sampling;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.TensorType;

/**
 * Changes a graph's batch size, where its samples are provably independent.
 *
 * <p>The proof is an invariant: in every value computed from the inputs, each sample owns an equal,
 * contiguous run of the leading axis, in order. All other values are shared by the samples.
 */
public final class Batching {
  private final int oldBatch;
  private final int newBatch;

  /** What stands for each value that holds samples. */
  private final Map<Value, Value> batched = new HashMap<>();

  private Batching(int oldBatch, int newBatch) {
    this.oldBatch = oldBatch;
    this.newBatch = newBatch;
  }

  /** The leading dimension of all inputs and outputs, if they share a fixed, positive one. */
  public static OptionalInt batchSize(Graph graph) {
    List<TensorType> ends = new ArrayList<>();
    graph.inputs().forEach(input -> ends.add(input.type()));
    graph.outputs().forEach(output -> ends.add(output.value().type()));
    if (graph.inputs().isEmpty() || !ends.stream().allMatch(t -> t.rank() > 0 && t.isFixed(0))) {
      return OptionalInt.empty();
    }
    int batch = ends.getFirst().dimension(0);
    boolean shared = batch > 0 && ends.stream().allMatch(type -> type.dimension(0) == batch);
    return shared ? OptionalInt.of(batch) : OptionalInt.empty();
  }

  /**
   * A graph that gives each of some number of samples what a static graph gives it, with the same
   * node names and the same constants as weights. Shape arithmetic must have been folded.
   */
  public static Optional<Graph> rebatch(Graph graph, int batch) {
    if (batch < 1) {
      throw new IllegalArgumentException("a batch cannot hold " + batch + " samples");
    }
    OptionalInt current = batchSize(graph);
    if (current.isEmpty() || !graph.inputs().stream().allMatch(in -> in.type().isStatic())) {
      return Optional.empty();
    }
    return new Batching(current.getAsInt(), batch).rebuild(graph);
  }

  private Optional<Graph> rebuild(Graph graph) {
    List<Input> inputs = new ArrayList<>();
    for (Input input : graph.inputs()) {
      inputs.add(new Input(input.name(), input.type().withDim(0, Dim.of(newBatch))));
      batched.put(input, inputs.getLast());
    }
    for (Node node : graph.nodes()) {
      if (node.operands().stream().anyMatch(batched::containsKey)) {
        if (!dividesIntoSamples(node.type()) || !keepsSamplesApart(node)) {
          return Optional.empty();
        }
        batched.put(node, rebuild(node));
      }
    }
    List<Output> outputs = new ArrayList<>();
    for (Output output : graph.outputs()) {
      Value value = batched.get(output.value());
      if (value == null) {
        return Optional.empty();
      }
      outputs.add(new Output(output.name(), value));
    }
    return Optional.of(new Graph(inputs, outputs, graph.metadata()));
  }

  private boolean dividesIntoSamples(TensorType type) {
    return type.isStatic()
        && type.rank() > 0
        && type.size() > 0
        && type.dimension(0) % oldBatch == 0;
  }

  private boolean keepsSamplesApart(Node node) {
    List<Value> operands = node.operands();
    boolean onlyFirst = areShared(operands.subList(1, operands.size()));
    return switch (node.op()) {
      case Op.Layer _, Op.ConvTranspose _, Op.BatchNorm _, Op.Lrn _, Op.Pool _, Op.View _ ->
          onlyFirst;
      case Op.Clamp _, Op.Activation _, Op.Unary _, Op.Cast _ -> true;
      case Op.Fused fused when fused.hasResidual() ->
          isAligned(operands.getFirst(), node)
              && isAligned(operands.getLast(), node)
              && areShared(operands.subList(1, operands.size() - 1));
      case Op.Fused _ -> onlyFirst;
      case Op.Binary _, Op.Where _ -> broadcastsByRow(node);
      case Op.MatMul _ when node.operand(1).type().rank() <= 2 && onlyFirst ->
          node.operand(0).type().rank() >= 2;
      case Op.MatMul _ ->
          node.type().rank() >= 3
              && operands.stream().allMatch(operand -> operand.type().rank() >= 2)
              && broadcastsByRow(node);
      case Op.Reduce reduce -> !reduce.axes().contains(0);
      case Op.ArgExtreme extreme -> extreme.axis() != 0;
      case Op.ArgSort sort -> sort.axis() != 0;
      case Op.Softmax softmax -> softmax.axis() != 0;
      case Op.Quantize(int axis) -> onlyFirst && (axis != 0 || hasOneScale(node));
      case Op.Dequantize(int axis) -> onlyFirst && (axis != 0 || hasOneScale(node));
      case Op.Transpose transpose -> transpose.permutation().getFirst() == 0;
      case Op.Concat(int axis) -> axis != 0 && operands.stream().allMatch(batched::containsKey);
      case Op.Gather(int axis) -> axis == 0 ? !batched.containsKey(node.operand(0)) : onlyFirst;
      case Op.Expand _, Op.Tile _ -> onlyFirst && isAligned(node.operand(0), node);
      case Op.Slice slice -> keepsRowCount(node) && stepsForward(slice);
      case Op.Pad _ -> keepsRowCount(node) && node.constant(1).longs()[0] == 0;
      case Op.Resize(Sampling sampling) ->
          keepsRowCount(node)
              && ResizeAxis.of(sampling, node.type().dimension(0), node.constant(1), 0)
                  .isIdentity();
      case Op.GridSample _ -> operands.stream().allMatch(operand -> isAligned(operand, node));
      case Op.Shape _,
          Op.Range _,
          Op.Scatter _,
          Op.RoiAlign _,
          Op.NonMaxSuppression _,
          Op.Recurrent _ ->
          false;
    };
  }

  private boolean areShared(List<Value> values) {
    return values.stream().noneMatch(batched::containsKey);
  }

  /** Whether an operand holds samples, with a row for each of the result's. */
  private boolean isAligned(Value operand, Node node) {
    return batched.containsKey(operand)
        && operand.type().rank() == node.type().rank()
        && operand.type().dimension(0) == node.type().dimension(0);
  }

  private boolean keepsRowCount(Node node) {
    return node.isConstantFrom(1) && isAligned(node.operand(0), node);
  }

  private boolean broadcastsByRow(Node node) {
    for (Value operand : node.operands()) {
      TensorType type = operand.type();
      boolean repeats =
          type.rank() < node.type().rank() || type.dims().getFirst().equals(Dim.of(1));
      if (batched.containsKey(operand) ? !isAligned(operand, node) : !repeats) {
        return false;
      }
    }
    return true;
  }

  private static boolean hasOneScale(Node node) {
    return node.operand(1).type().isStatic() && node.operand(1).type().size() == 1;
  }

  private static boolean stepsForward(Op.Slice slice) {
    return !slice.axes().contains(0) || slice.steps().get(slice.axes().indexOf(0)) == 1;
  }

  private Node rebuild(Node node) {
    List<Value> operands = new ArrayList<>(node.operands());
    operands.replaceAll(operand -> batched.getOrDefault(operand, operand));
    if (node.op() instanceof Op.View view && namesLeadingAxis(view)) {
      return node.with(new Op.Reshape(false), operands.getFirst(), newShape(node));
    }
    switch (node.op()) {
      case Op.Expand _ -> operands.set(1, newShape(node));
      case Op.Resize _ when operands.get(1).type().element() == ElementType.INT64 ->
          operands.set(1, newShape(node));
      case Op.Slice slice when slice.axes().contains(0) -> {
        int entry = slice.axes().indexOf(0);
        operands.set(1, withEntry(node, 1, entry, 0));
        operands.set(2, withEntry(node, 2, entry, Long.MAX_VALUE));
      }
      default -> {}
    }
    return node.withOperands(operands);
  }

  private static boolean namesLeadingAxis(Op.View view) {
    return switch (view) {
      case Op.Reshape _ -> true;
      case Op.Flatten(int axis) -> axis == 0;
      case Op.Squeeze(List<Integer> axes) -> axes.contains(0);
      case Op.Unsqueeze(List<Integer> axes) -> axes.contains(0);
    };
  }

  private Constant newShape(Node node) {
    long[] shape = Arrays.stream(node.type().shape()).asLongStream().toArray();
    shape[0] = shape[0] / oldBatch * newBatch;
    return Constant.longs(node.name() + ".shape", shape);
  }

  private static Constant withEntry(Node node, int operand, int entry, long value) {
    long[] entries = node.constant(operand).longs().clone();
    entries[entry] = value;
    return Constant.longs(node.operand(operand).name(), entries);
  }
}
