package org.adderc.cpu.whole;

import java.util.Arrays;
import java.util.List;
import org.adderc.core.ElementType;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.reference.Reference;

/** Makes the nodes that stand for one node, under its name. */
record Parts(Node node) {
  /** A constant, if all its operands are. */
  Value of(Op op, Value... operands) {
    Node part = node.with(op, operands);
    if (!part.isConstantFrom(0)) {
      return part;
    }
    return new Constant(
        node.name(),
        Reference.evaluate(
            part, Arrays.stream(operands).map(value -> ((Constant) value).tensor()).toList()));
  }

  Value of(Op.Unary.Kind kind, Value x) {
    return of(new Op.Unary(kind), x);
  }

  Value of(Op.Binary.Kind kind, Value a, Value b) {
    return of(new Op.Binary(kind), a, b);
  }

  Value scalar(float value) {
    return Constant.scalar(node.name(), value);
  }

  Value cast(Value x, ElementType type) {
    return x.type().element() == type ? x : of(new Op.Cast(type), x);
  }

  Value reshape(Value x, int... shape) {
    long[] lengths = Arrays.stream(shape).asLongStream().toArray();
    return of(new Op.Reshape(true), x, Constant.longs(node.name(), lengths));
  }

  Value slice(Value x, int axis, int start, int end) {
    if (end - start == x.type().dimension(axis)) {
      return x;
    }
    return of(
        new Op.Slice(List.of(axis), List.of(1)),
        x,
        Constant.longs(node.name(), start),
        Constant.longs(node.name(), end));
  }
}
