package org.adderc.train.operator;

import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.adderc.ir.op.Op;
import org.adderc.ir.reference.Scalars;

/** A function of two numbers, with its derivatives by the first and by the second. */
record Surface(DoubleBinaryOperator value, DoubleBinaryOperator byA, DoubleBinaryOperator byB) {
  static Optional<Surface> of(Op.Binary.Kind kind) {
    return switch (kind) {
      case ADD -> of(kind, (_, _) -> 1, (_, _) -> 1);
      case SUB -> of(kind, (_, _) -> 1, (_, _) -> -1);
      case MUL -> of(kind, (_, b) -> b, (a, _) -> a);
      case DIV -> of(kind, (_, b) -> 1 / b, (a, b) -> -a / (b * b));
      case POW ->
          of(kind, (a, b) -> b * Math.pow(a, b - 1), (a, b) -> Math.pow(a, b) * Math.log(a));
      case MIN -> of(kind, (a, b) -> a <= b ? 1 : 0, (a, b) -> a <= b ? 0 : 1);
      case MAX -> of(kind, (a, b) -> a >= b ? 1 : 0, (a, b) -> a >= b ? 0 : 1);
      case PRELU -> of(kind, (a, b) -> a < 0 ? b : 1, (a, _) -> Math.min(a, 0));
      case EQUAL, LESS, LESS_OR_EQUAL, AND, OR, XOR -> of(kind, (_, _) -> 0, (_, _) -> 0);
      case MOD, FMOD -> Optional.empty();
    };
  }

  private static Optional<Surface> of(
      Op.Binary.Kind kind, DoubleBinaryOperator byA, DoubleBinaryOperator byB) {
    return Optional.of(new Surface((a, b) -> Scalars.binary(kind, a, b), byA, byB));
  }
}
