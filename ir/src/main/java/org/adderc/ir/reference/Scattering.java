package org.adderc.ir.reference;

import org.adderc.core.Tensor;
import org.adderc.ir.index.AxisSplit;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Elements;

/** Writes values at given indices. */
final class Scattering {
  private Scattering() {}

  static void scatter(
      Op.Scatter.Update update, Tensor x, Tensor indices, Tensor updates, Tensor out) {
    Elements.copy(x, 0, out, 0, out.size());
    AxisSplit axis = AxisSplit.of(out.shape(), 0);
    for (int entry = 0; entry < indices.size(); entry++) {
      int target = axis.named(Elements.getLong(indices, entry));
      switch (update) {
        case REPLACE -> Elements.copy(updates, entry, out, target);
        case ADD -> combine(Op.Binary.Kind.ADD, updates, entry, out, target);
        case MUL -> combine(Op.Binary.Kind.MUL, updates, entry, out, target);
        case MIN -> combine(Op.Binary.Kind.MIN, updates, entry, out, target);
        case MAX -> combine(Op.Binary.Kind.MAX, updates, entry, out, target);
      }
    }
  }

  private static void combine(
      Op.Binary.Kind kind, Tensor updates, int entry, Tensor out, int target) {
    if (out.type().isFloatingPoint()) {
      Elements.setDouble(
          out, target, Scalars.binary(kind, out.floats()[target], updates.floats()[entry]));
    } else {
      long old = Elements.getLong(out, target);
      Elements.setLong(
          out, target, Scalars.integerBinary(kind, old, Elements.getLong(updates, entry)));
    }
  }
}
