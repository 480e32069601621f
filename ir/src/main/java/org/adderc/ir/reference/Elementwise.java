package org.adderc.ir.reference;

import java.util.function.DoubleUnaryOperator;
import org.adderc.core.Tensor;
import org.adderc.ir.index.Cursor;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Elements;

/** Operators that compute each element by itself. */
final class Elementwise {
  private Elementwise() {}

  static void map(Tensor x, Tensor out, DoubleUnaryOperator function) {
    for (int index = 0; index < out.size(); index++) {
      Elements.setDouble(out, index, function.applyAsDouble(Elements.getDouble(x, index)));
    }
  }

  static void unary(Op.Unary.Kind kind, Tensor x, Tensor out) {
    if (x.type().isFloatingPoint()) {
      map(x, out, value -> Scalars.unary(kind, value));
      return;
    }
    for (int index = 0; index < out.size(); index++) {
      Elements.setLong(out, index, Scalars.integerUnary(kind, Elements.getLong(x, index)));
    }
  }

  static void cast(Tensor x, Tensor out) {
    if (x.type().isFloatingPoint()) {
      map(x, out, value -> value);
      return;
    }
    for (int index = 0; index < out.size(); index++) {
      Elements.setLong(out, index, Elements.getLong(x, index));
    }
  }

  static void binary(Op.Binary.Kind kind, Tensor a, Tensor b, Tensor out) {
    Cursor left = Cursor.broadcast(a.shape(), out.shape());
    Cursor right = Cursor.broadcast(b.shape(), out.shape());
    if (a.type().isFloatingPoint()) {
      float[] first = a.floats();
      float[] second = b.floats();
      for (int index = 0; index < out.size(); index++) {
        double value = Scalars.binary(kind, first[left.next()], second[right.next()]);
        Elements.setDouble(out, index, value);
      }
      return;
    }
    for (int index = 0; index < out.size(); index++) {
      long first = Elements.getLong(a, left.next());
      long second = Elements.getLong(b, right.next());
      Elements.setLong(out, index, Scalars.integerBinary(kind, first, second));
    }
  }

  static void where(Tensor condition, Tensor a, Tensor b, Tensor out) {
    Cursor conditions = Cursor.broadcast(condition.shape(), out.shape());
    Cursor left = Cursor.broadcast(a.shape(), out.shape());
    Cursor right = Cursor.broadcast(b.shape(), out.shape());
    for (int index = 0; index < out.size(); index++) {
      boolean holds = condition.bytes()[conditions.next()] != 0;
      int inA = left.next();
      int inB = right.next();
      Elements.copy(holds ? a : b, holds ? inA : inB, out, index);
    }
  }

  static void quantize(int axis, Tensor x, Tensor scale, Tensor zeroPoint, Tensor out) {
    Cursor scales = along(axis, scale, x);
    Cursor zeroPoints = along(axis, zeroPoint, x);
    double lowest = (double) Elements.lowest(out.type());
    double highest = (double) Elements.highest(out.type());
    for (int index = 0; index < out.size(); index++) {
      double steps = Scalars.steps(x.floats()[index], scale.floats()[scales.next()]);
      double level = steps + Elements.getDouble(zeroPoint, zeroPoints.next());
      Elements.setDouble(out, index, Math.clamp(level, lowest, highest));
    }
  }

  static void dequantize(int axis, Tensor x, Tensor scale, Tensor zeroPoint, Tensor out) {
    Cursor scales = along(axis, scale, x);
    Cursor zeroPoints = along(axis, zeroPoint, x);
    for (int index = 0; index < out.size(); index++) {
      long steps = Elements.getLong(x, index) - Elements.getLong(zeroPoint, zeroPoints.next());
      out.floats()[index] = (float) steps * scale.floats()[scales.next()];
    }
  }

  /** Follows a parameter that has one value, or one for each position along an axis of x. */
  private static Cursor along(int axis, Tensor parameter, Tensor x) {
    int[] strides = new int[x.rank()];
    if (parameter.size() > 1) {
      strides[axis] = 1;
    }
    return new Cursor(x.shape(), strides);
  }

  static void range(Tensor start, Tensor step, Tensor out) {
    for (int index = 0; index < out.size(); index++) {
      if (out.type().isFloatingPoint()) {
        Elements.setDouble(out, index, start.floats()[0] + (double) index * step.floats()[0]);
      } else {
        long offset = index * Elements.getLong(step, 0);
        Elements.setLong(out, index, Elements.getLong(start, 0) + offset);
      }
    }
  }
}
