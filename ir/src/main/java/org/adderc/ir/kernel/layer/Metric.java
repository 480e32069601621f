package org.adderc.ir.kernel.layer;

import org.adderc.ir.kernel.Expr;
import org.adderc.ir.kernel.Type;
import org.adderc.ir.op.Op;

/**
 * How a layer compares an input with a weight: all that sets an adder kernel apart from a
 * convolution's.
 *
 * @param stored the type of inputs and weights in memory
 * @param padding the value of a padded position
 */
record Metric(String kind, String title, boolean isDistance, Type stored, int padding) {
  static Metric of(Op.Layer layer) {
    return switch (layer) {
      case Op.Conv _ -> new Metric("conv", "Convolution", false, Type.FLOAT, 0);
      case Op.AdderConv _ -> new Metric("adder", "Adder layer", true, Type.FLOAT, 0);
      case Op.IntegerAdderConv integer ->
          new Metric("adder-int", "Integer adder layer", true, Type.BYTE, integer.zeroPoint());
    };
  }

  Expr term(Expr input, Expr weight) {
    return isDistance ? Expr.Function.ABS.of(input.minus(weight)) : input.times(weight);
  }

  Expr zero() {
    return literal(0);
  }

  Expr padded() {
    return literal(padding);
  }

  private Expr literal(int value) {
    return stored == Type.FLOAT ? Expr.real((float) value) : Expr.of(value);
  }
}
