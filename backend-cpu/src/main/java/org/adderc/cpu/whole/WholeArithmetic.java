package org.adderc.cpu.whole;

import static org.adderc.ir.op.Op.Binary.Kind.ADD;
import static org.adderc.ir.op.Op.Binary.Kind.DIV;
import static org.adderc.ir.op.Op.Binary.Kind.MAX;
import static org.adderc.ir.op.Op.Binary.Kind.MIN;
import static org.adderc.ir.op.Op.Binary.Kind.MUL;
import static org.adderc.ir.op.Op.Binary.Kind.SUB;

import java.util.Optional;
import org.adderc.core.ElementType;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;

/** Element-wise operators on whole numbers. A result is exact only if its bounds say so. */
record WholeArithmetic(Parts parts) {
  Optional<Whole> unary(Op.Unary.Kind kind, Whole x) {
    Bounds bounds = x.bounds();
    return switch (kind) {
      case NEG -> Optional.of(new Whole(parts.of(kind, x.floats()), bounds.negated()));
      case ABS ->
          Optional.of(new Whole(parts.of(kind, x.floats()), new Bounds(0, bounds.magnitude())));
      case SIGN -> Optional.of(new Whole(parts.of(kind, x.floats()), new Bounds(-1, 1)));
      case NOT -> Optional.of(not(x));
      default -> Optional.empty();
    };
  }

  Whole not(Whole truth) {
    return new Whole(
        parts.of(SUB, parts.scalar(1), truth.floats()), Bounds.TRUE.plus(truth.bounds().negated()));
  }

  Optional<Whole> binary(Op.Binary.Kind kind, Whole a, Whole b) {
    Bounds left = a.bounds();
    Bounds right = b.bounds();
    boolean divides = left.low() >= 0 && right.low() >= 1 && left.areExact() && right.areExact();
    return Optional.ofNullable(
        switch (kind) {
          case ADD -> new Whole(apply(ADD, a, b), left.plus(right));
          case SUB -> new Whole(apply(SUB, a, b), left.plus(right.negated()));
          case MUL -> new Whole(apply(MUL, a, b), left.times(right));
          // The operands of the logical operators are 0 or 1.
          case MIN, AND -> new Whole(apply(MIN, a, b), left.min(right));
          case MAX, OR -> new Whole(apply(MAX, a, b), left.max(right));
          case XOR ->
              new Whole(parts.of(Op.Unary.Kind.ABS, apply(SUB, a, b)), Bounds.of(ElementType.BOOL));
          case DIV -> divides ? quotient(a, b) : null;
          case MOD, FMOD -> divides ? remainder(a, b) : null;
          case POW, PRELU, EQUAL, LESS, LESS_OR_EQUAL -> null;
        });
  }

  /** What the bounds alone tell of a comparison. */
  static Bounds compared(Op.Binary.Kind kind, Bounds a, Bounds b) {
    Bounds difference = b.plus(a.negated());
    Bounds unknown = Bounds.of(ElementType.BOOL);
    if (kind == Op.Binary.Kind.EQUAL) {
      return difference.low() > 0 || difference.high() < 0 ? Bounds.FALSE : unknown;
    }
    int least = kind == Op.Binary.Kind.LESS ? 1 : 0;
    if (difference.low() >= least) {
      return Bounds.TRUE;
    }
    return difference.high() < least ? Bounds.FALSE : unknown;
  }

  /** A quotient lies at least 1/b below the next whole number, which rounding cannot bridge. */
  private Whole quotient(Whole a, Whole b) {
    return new Whole(
        parts.of(Op.Unary.Kind.FLOOR, apply(DIV, a, b)),
        new Bounds(0, Math.floor(a.bounds().high() / b.bounds().low())));
  }

  private Whole remainder(Whole a, Whole b) {
    return new Whole(
        parts.of(SUB, a.floats(), apply(MUL, quotient(a, b), b)),
        new Bounds(0, b.bounds().high() - 1));
  }

  private Value apply(Op.Binary.Kind kind, Whole a, Whole b) {
    return parts.of(kind, a.floats(), b.floats());
  }
}
