package org.adderc.cpu.plan;

import java.util.List;
import org.adderc.core.ElementType;
import org.adderc.cpu.operator.ArgExtremeStep;
import org.adderc.cpu.operator.ArgSortStep;
import org.adderc.cpu.operator.CastStep;
import org.adderc.cpu.operator.CompareStep;
import org.adderc.cpu.operator.GatherStep;
import org.adderc.cpu.operator.WhereStep;
import org.adderc.cpu.operator.WideSumStep;
import org.adderc.cpu.plan.Place.Region;
import org.adderc.cpu.plan.Place.Slot;
import org.adderc.cpu.step.Step;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.index.AxisSplit;
import org.adderc.ir.index.SliceAxis;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.TensorType;

/** Makes the task of a node that reads or writes another type than float32. */
record TypedLowering(Node node, Graph graph, Memory memory) {
  /** None if the node has no kernel of this kind. */
  List<Task> tasks() {
    if (node.operands().stream().anyMatch(operand -> operand.type().size() == 0)) {
      return List.of();
    }
    ElementType first = node.operand(0).type().element();
    boolean readsFloats = first == ElementType.FLOAT32;
    ElementType result = node.type().element();
    return switch (node.op()) {
      case Op.Cast _ when CastStep.supports(first, result) ->
          task("cast", new CastStep(first, input(0), result, output(), (int) node.type().size()));
      case Op.Binary(Op.Binary.Kind kind) when readsFloats && result == ElementType.BOOL ->
          task("compare", new CompareStep(node, kind, input(0), input(1), output()));
      case Op.Binary(Op.Binary.Kind kind) when WideSumStep.supports(result) && isSum(kind) ->
          task(
              "element-wise",
              new WideSumStep(node, kind == Op.Binary.Kind.SUB, input(0), input(1), output()));
      case Op.Where _ when result == ElementType.FLOAT32 ->
          task("where", new WhereStep(node, input(0), input(1), input(2), output()));
      case Op.ArgExtreme op when readsFloats ->
          task("rank", new ArgExtremeStep(op, split(op.axis()), input(0), output()));
      case Op.ArgSort op when readsFloats -> task("rank", sort(op));
      case Op.Gather(int axis) when readsFloats && !node.isConstantFrom(1) ->
          task("move", gather(axis));
      default -> List.of();
    };
  }

  private static boolean isSum(Op.Binary.Kind kind) {
    return kind == Op.Binary.Kind.ADD || kind == Op.Binary.Kind.SUB;
  }

  private Step gather(int axis) {
    int count = (int) node.operand(1).type().size();
    String subject = node.op().describe(node.name());
    return new GatherStep(subject, split(axis), input(0), input(1), count, output());
  }

  private Step sort(Op.ArgSort op) {
    AxisSplit split = split(op.axis());
    int wanted = Math.max(1, positionsRead(node, op.axis()));
    Slot lists =
        memory.newSlot(
            TensorType.of(ElementType.INT64, split.lines(), ArgSortStep.listLength(split, wanted)));
    return new ArgSortStep(split, op.descending(), wanted, input(0), lists.index(), output());
  }

  /** How far along an axis a value is read. TopK is a Slice of the sorted positions. */
  private int positionsRead(Value value, int axis) {
    int length = value.type().dimension(axis);
    Node user = graph.soleUser(value).orElse(null);
    if (user != null && user.op() instanceof Op.Cast) {
      return positionsRead(user, axis);
    }
    if (user != null && user.op() instanceof Op.Slice slice && user.isConstantFrom(1)) {
      int[] shape = value.type().shape();
      SliceAxis taken =
          SliceAxis.all(slice, shape, user.constant(1).longs(), user.constant(2).longs()).get(axis);
      return Math.min(length, Math.max(taken.source(0), taken.source(taken.count() - 1)) + 1);
    }
    return length;
  }

  private AxisSplit split(int axis) {
    return AxisSplit.of(node.operand(0).type().shape(), axis);
  }

  private int input(int index) {
    return address(memory.of(node.operand(index)));
  }

  private int output() {
    return address(memory.allocate(node));
  }

  private static int address(Place place) {
    return switch (place) {
      case Region region -> region.start();
      case Slot slot -> slot.index();
    };
  }

  private List<Task> task(String kind, Step step) {
    return List.of(new Task(node.name(), kind, step));
  }
}
