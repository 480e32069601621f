package org.adderc.cpu.whole;

import java.util.Arrays;
import org.adderc.core.ElementType;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;

/** Quantize and Dequantize as float32 arithmetic, for any scales and zero points. */
record Quantization(Parts parts, int axis) {
  Whole quantize(Value zeroPoint) {
    Node node = parts.node();
    Bounds levels = Bounds.of(node.type().element());
    Value steps = parts.of(Op.Binary.Kind.DIV, node.operand(0), alongAxis(node.operand(1)));
    Value level = shift(Op.Binary.Kind.ADD, parts.of(Op.Unary.Kind.ROUND, steps), zeroPoint);
    Op clamp = new Op.Clamp((float) levels.low(), (float) levels.high());
    return new Whole(parts.of(clamp, level), levels);
  }

  /** The levels and the zero point are both float32, or both integers. */
  Value dequantize(Value levels, Value zeroPoint) {
    Value steps = parts.cast(shift(Op.Binary.Kind.SUB, levels, zeroPoint), ElementType.FLOAT32);
    return parts.of(Op.Binary.Kind.MUL, steps, alongAxis(parts.node().operand(1)));
  }

  private Value shift(Op.Binary.Kind kind, Value levels, Value zeroPoint) {
    boolean isZero =
        zeroPoint instanceof Constant zero && Bounds.of(zero.tensor()).magnitude() == 0;
    return isZero ? levels : parts.of(kind, levels, alongAxis(zeroPoint));
  }

  private Value alongAxis(Value parameter) {
    int[] shape = new int[parts.node().type().rank()];
    Arrays.fill(shape, 1);
    if (parameter.type().size() > 1) {
      shape[axis] = (int) parameter.type().size();
    }
    return parts.reshape(parameter, shape);
  }
}
