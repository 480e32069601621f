package org.adderc.cpu.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.layer.MaxPoolStep;
import org.adderc.cpu.operator.LrnStep;
import org.adderc.cpu.operator.MatMulStep;
import org.adderc.cpu.operator.RearrangeStep;
import org.adderc.cpu.operator.ReduceStep;
import org.adderc.cpu.operator.ResampleStep;
import org.adderc.cpu.operator.SoftmaxStep;
import org.adderc.cpu.plan.Place.Region;
import org.adderc.cpu.pool.PoolStep;
import org.adderc.cpu.step.Step;
import org.adderc.ir.graph.Node;
import org.adderc.ir.index.AxisSplit;
import org.adderc.ir.index.ResizeAxis;
import org.adderc.ir.index.Strides;
import org.adderc.ir.index.WindowTaps;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Sampling;
import org.adderc.ir.op.Window;

/** Makes the tasks of a float32 node that is neither a layer nor element-wise. */
record OperatorLowering(Node node, Memory memory, KernelSet kernels) {
  /** One of several steps of a node, given where it reads and where it writes. */
  private record Stage(int resultSize, BiFunction<Integer, Integer, Step> step) {}

  /** None if the node has no kernel. */
  List<Task> tasks() {
    int[] shape = node.operand(0).type().shape();
    return switch (node.op()) {
      case Op.Pool pool when coversPlane(pool.window(), shape) ->
          reduce(
              pool.kind() == Op.Pool.Kind.MAX ? Op.Reduce.Kind.MAX : Op.Reduce.Kind.MEAN,
              IntStream.range(2, shape.length).boxed().toList());
      case Op.Pool pool when MaxPoolStep.suits(pool) ->
          task("pool", MaxPoolStep.ofFloats(node, input(0), output(), kernels));
      case Op.Pool pool when PoolStep.supports(node, pool) ->
          task("pool", new PoolStep(node, pool, input(0), output(), kernels));
      case Op.Reduce(Op.Reduce.Kind kind, List<Integer> axes, boolean _) -> reduce(kind, axes);
      case Op.Lrn lrn when LrnStep.supports(lrn) ->
          task("lrn", new LrnStep(lrn, shape, input(0), output(), kernels));
      case Op.Softmax(int axis, boolean log) ->
          task(
              "softmax",
              new SoftmaxStep(AxisSplit.of(shape, axis), log, input(0), output(), kernels));
      case Op.MatMul _ -> task("matmul", new MatMulStep(node, input(0), input(1), output()));
      case Op.Transpose _, Op.Slice _, Op.Pad _, Op.Gather _, Op.Expand _, Op.Tile _
          when node.isConstantFrom(1) ->
          task("move", new RearrangeStep(node, input(0), output()));
      case Op.Resize(Sampling sampling) when node.isConstantFrom(1) -> resize(sampling, shape);
      default -> List.of();
    };
  }

  private static boolean coversPlane(Window window, int[] shape) {
    int[] sizes = WindowTaps.spatial(shape);
    Window resolved = window.resolve(sizes);
    return IntStream.range(0, sizes.length)
        .allMatch(
            index -> {
              Window.Axis axis = resolved.axis(index);
              return axis.equals(new Window.Axis(sizes[index], axis.stride(), 1, 0, 0));
            });
  }

  /** One run of neighbouring axes at a time. */
  private List<Task> reduce(Op.Reduce.Kind kind, List<Integer> axes) {
    int[] shape = node.operand(0).type().shape();
    List<Stage> stages = new ArrayList<>();
    int next = 0;
    do {
      int from = axes.isEmpty() ? 0 : axes.get(next);
      int to = from;
      for (; next < axes.size() && axes.get(next) == to; next++) {
        to++;
      }
      AxisSplit split =
          new AxisSplit(
              Strides.size(shape, 0, from),
              Strides.size(shape, from, to),
              Strides.size(shape, to, shape.length));
      stages.add(new Stage(split.lines(), (x, y) -> new ReduceStep(kind, split, x, y, kernels)));
      Arrays.fill(shape, from, to, 1);
    } while (next < axes.size());
    return chain("reduce", stages);
  }

  /**
   * One axis at a time, and shrinking first, so nothing between is larger than both ends. The last
   * axis goes value by value, so it has its turn when there are fewest.
   */
  private List<Task> resize(Sampling sampling, int[] shape) {
    List<ResizeAxis> axes =
        IntStream.range(0, shape.length)
            .mapToObj(axis -> ResizeAxis.of(sampling, shape[axis], node.constant(1), axis))
            .toList();
    List<Integer> order =
        IntStream.range(0, shape.length)
            .filter(axis -> !axes.get(axis).isIdentity())
            .boxed()
            .sorted(
                Comparator.comparingInt(
                    axis ->
                        axes.get(axis).outputLength() > shape[axis]
                            ? 2 * shape.length - axis
                            : axis))
            .toList();
    List<Stage> stages = new ArrayList<>();
    for (int axis : order) {
      AxisSplit split = AxisSplit.of(shape, axis);
      shape[axis] = axes.get(axis).outputLength();
      stages.add(
          new Stage(
              split.lines() * shape[axis],
              (x, y) -> new ResampleStep(axes.get(axis), split, x, y, kernels)));
    }
    return chain("resize", stages);
  }

  /** Leads from the first operand to the result, through borrowed space. */
  private List<Task> chain(String kind, List<Stage> stages) {
    List<Task> tasks = new ArrayList<>();
    List<Region> between = new ArrayList<>();
    int source = input(0);
    for (Stage stage : stages) {
      boolean isLast = tasks.size() == stages.size() - 1;
      if (!isLast) {
        between.add(memory.borrow(stage.resultSize()));
      }
      int target = isLast ? output() : between.getLast().start();
      tasks.addAll(task(kind, stage.step().apply(source, target)));
      source = target;
    }
    between.forEach(memory::giveBack);
    return tasks;
  }

  private int input(int index) {
    return memory.start(node.operand(index));
  }

  private int output() {
    return memory.allocateFloats(node);
  }

  private List<Task> task(String kind, Step step) {
    return List.of(new Task(node.name(), kind, step));
  }
}
