package org.adderc.train.operator;

import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.adderc.ir.op.Op;
import org.adderc.ir.reference.Scalars;

/**
 * A function of one number.
 *
 * @param slope the derivative, from the argument x and the value y
 */
record Curve(DoubleUnaryOperator value, DoubleBinaryOperator slope) {
  static Optional<Curve> of(Op.Unary unary) {
    DoubleBinaryOperator slope =
        switch (unary.kind()) {
          case ABS -> (x, _) -> Math.signum(x);
          case NEG -> (_, _) -> -1;
          case RECIPROCAL -> (_, y) -> -y * y;
          // The magnitude of silence has no slope, as |x| has none at 0.
          case SQRT -> (_, y) -> y == 0 ? 0 : 0.5 / y;
          case EXP -> (_, y) -> y;
          case LOG -> (x, _) -> 1 / x;
          case ERF -> (x, _) -> 2 / Math.sqrt(Math.PI) * Math.exp(-x * x);
          case SIN -> (x, _) -> Math.cos(x);
          case COS -> (x, _) -> -Math.sin(x);
          case SIGMOID -> (_, y) -> y * (1 - y);
          case TANH -> (_, y) -> 1 - y * y;
          case SOFTPLUS -> (_, y) -> -Math.expm1(-y);
          case HARD_SWISH -> (x, _) -> Math.abs(x) < 3 ? x / 3 + 0.5 : (x > 0 ? 1 : 0);
          case SIGN, FLOOR, CEIL, ROUND, NOT, IS_NAN -> null;
        };
    return Optional.ofNullable(slope)
        .map(known -> new Curve(x -> Scalars.unary(unary.kind(), x), known));
  }

  static Curve of(Op.Activation activation) {
    float alpha = activation.alpha();
    DoubleBinaryOperator slope =
        switch (activation.kind()) {
          case LEAKY_RELU -> (x, _) -> x < 0 ? alpha : 1;
          case ELU -> (x, y) -> x < 0 ? y + alpha : 1;
          case HARD_SIGMOID -> (_, y) -> y > 0 && y < 1 ? alpha : 0;
        };
    return new Curve(x -> Scalars.activation(activation, x), slope);
  }
}
