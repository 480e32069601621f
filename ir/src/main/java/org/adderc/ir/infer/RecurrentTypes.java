package org.adderc.ir.infer;

import java.util.List;
import org.adderc.core.ElementType;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Recurrence;

/** The type of a recurrent layer's result. */
final class RecurrentTypes {
  private RecurrentTypes() {}

  static Facts of(Op.Recurrent op, Operands in) {
    Recurrence layer = op.recurrence();
    in.count(3 + layer.extras().size());
    int gates = layer.cell().usualGates().size() * layer.direction().count();
    in.require(layer.gates().size() == gates, "it needs %s activations", gates);
    Facts x = in.typed(0, "input", ElementType.FLOAT32, 3);
    Term directions = Term.of(layer.direction().count());
    Term batch = x.dim(1);
    Term hidden = in.typed(2, "recurrent weights", ElementType.FLOAT32, 3).dim(2);
    Term rows = hidden.times(Term.of(layer.cell().blocks()));
    floats(in, 1, "weights", directions, rows, x.dim(2));
    floats(in, 2, "recurrent weights", directions, rows, hidden);
    for (Recurrence.Extra extra : layer.extras()) {
      int index = layer.operand(extra).orElseThrow();
      switch (extra) {
        case BIAS -> floats(in, index, "bias", directions, rows.times(Term.of(2)));
        case LENGTHS ->
            in.same(
                in.typed(index, "sequence lengths", ElementType.INT32, 1).dim(0),
                batch,
                "the numbers of its sequences and of their lengths");
        case FIRST_HIDDEN, FIRST_CELL ->
            floats(in, index, "initial state", directions, batch, hidden);
        case PEEPHOLES -> floats(in, index, "peepholes", directions, hidden.times(Term.of(3)));
      }
    }
    return x.withDims(
        op.result() == Op.Recurrent.Result.SEQUENCE
            ? List.of(x.dim(0), directions, batch, hidden)
            : List.of(directions, batch, hidden));
  }

  private static void floats(Operands in, int index, String role, Term... wanted) {
    Facts operand = in.typed(index, role, ElementType.FLOAT32, wanted.length);
    for (int axis = 0; axis < wanted.length; axis++) {
      boolean fits = !operand.dim(axis).contradicts(wanted[axis]);
      in.require(fits, "its %s must have the shape %s", role, List.of(wanted));
    }
  }
}
