package org.adderc.onnx.lower;

import static org.adderc.ir.op.Op.Binary.Kind.DIV;
import static org.adderc.ir.op.Op.Binary.Kind.MUL;
import static org.adderc.ir.op.Op.Binary.Kind.SUB;

import java.util.List;
import java.util.stream.IntStream;
import org.adderc.core.ElementType;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;

/** Operators that move, repeat or pick elements. */
final class MovementOperators {
  /** The order of depth, column and row within the channels. */
  private enum BlockOrder {
    DCR,
    CRD
  }

  private MovementOperators() {}

  static List<Operator> all() {
    return List.of(
        Operator.of("Transpose", 1, MovementOperators::transpose),
        Operator.of(
            "Concat",
            4,
            call ->
                call.result(
                    new Op.Concat(call.axis(call.attributes().integer("axis"), call.rank())),
                    call.inputs())),
        Operator.of("Expand", 8, call -> call.result(new Op.Expand(), call.inputs())),
        Operator.of("Tile", 6, call -> call.result(new Op.Tile(), call.inputs())),
        Operator.of("Pad", 2, MovementOperators::pad),
        Operator.of("CenterCropPad", 18, MovementOperators::centerCropPad),
        Operator.of("DepthToSpace", 1, MovementOperators::depthToSpace),
        Operator.of("SpaceToDepth", 1, MovementOperators::spaceToDepth));
  }

  private static Value transpose(Call call) {
    List<Integer> order =
        call.attributes().has("perm")
            ? call.axes(call.attributes().longs("perm"), call.rank())
            : IntStream.range(0, call.rank()).boxed().toList().reversed();
    return call.result(new Op.Transpose(order), call.input(0));
  }

  private static Value pad(Call call) {
    Value x = call.input(0);
    Value pads = call.list("pads", 1).orElseThrow(() -> call.invalid("it has no pads"));
    if (call.hasInput(3)) {
      AxisSet axes = AxisSet.of(call, call.cast(call.input(3), ElementType.INT64), call.rank());
      Value rows = call.reshape(pads, 2, -1);
      Value none = call.like(pads, 0);
      Value begins = call.step(new Op.Gather(0), rows, none);
      Value ends = call.step(new Op.Gather(0), rows, call.like(pads, 1));
      pads = call.join(axes.spread(begins, none), axes.spread(ends, none));
    }
    Value value =
        call.isGiven(2) ? call.input(2) : call.like(x, call.attributes().real("value", 0));
    return call.result(
        new Op.Pad(call.attributes().choice("mode", Op.Pad.Mode.CONSTANT)), x, pads, value);
  }

  /** Division cuts towards zero, which leaves the odd one at the end for crops and pads alike. */
  private static Value centerCropPad(Call call) {
    Value x = call.input(0);
    Value shape = call.shapeOf(x);
    Value target = call.cast(call.input(1), ElementType.INT64);
    if (call.attributes().has("axes")) {
      target =
          AxisSet.of(call, call.longs(call.attributes().longs("axes")), call.rank())
              .spread(target, shape);
    }
    Value growth = call.step(SUB, target, shape);
    Value begins = call.step(DIV, growth, 2);
    Value pads = call.join(begins, call.step(SUB, growth, begins));
    return call.result(new Op.Pad(Op.Pad.Mode.CONSTANT), x, pads, call.like(x, 0));
  }

  private static Value depthToSpace(Call call) {
    Value x = call.input(0);
    Value block = blockSize(call);
    Value batch = call.lengths(x, 0, 1);
    Value channels = call.step(DIV, call.lengths(x, 1, 2), call.step(MUL, block, block));
    Value plane = call.lengths(x, 2, 4);
    Value result = call.join(batch, channels, call.step(MUL, plane, block));
    return switch (call.attributes().choice("mode", BlockOrder.DCR)) {
      case DCR ->
          shuffle(
              call,
              call.join(batch, block, block, channels, plane),
              List.of(0, 3, 4, 1, 5, 2),
              result);
      case CRD ->
          shuffle(
              call,
              call.join(batch, channels, block, block, plane),
              List.of(0, 1, 4, 2, 5, 3),
              result);
    };
  }

  private static Value spaceToDepth(Call call) {
    Value x = call.input(0);
    Value block = blockSize(call);
    Value height = call.step(DIV, call.lengths(x, 2, 3), block);
    Value width = call.step(DIV, call.lengths(x, 3, 4), block);
    Value channels = call.step(MUL, call.lengths(x, 1, 2), call.step(MUL, block, block));
    Value blocks = call.join(call.lengths(x, 0, 2), height, block, width, block);
    List<Integer> order =
        switch (call.attributes().choice("mode", BlockOrder.DCR)) {
          case DCR -> List.of(0, 3, 5, 1, 2, 4);
          case CRD -> List.of(0, 1, 3, 5, 2, 4);
        };
    return shuffle(call, blocks, order, call.join(call.lengths(x, 0, 1), channels, height, width));
  }

  private static Value blockSize(Call call) {
    int size = call.attributes().integer("blocksize");
    if (size < 1 || call.rank() != 4) {
      throw call.invalid("it needs a positive blocksize and an input of 4 axes");
    }
    return call.longs(size);
  }

  private static Value shuffle(Call call, Value blocks, List<Integer> order, Value result) {
    Value split = call.step(new Op.Reshape(false), call.input(0), blocks);
    return call.result(new Op.Reshape(false), call.step(new Op.Transpose(order), split), result);
  }
}
