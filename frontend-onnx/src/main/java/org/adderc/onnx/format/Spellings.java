package org.adderc.onnx.format;

import org.adderc.ir.op.Op;
import org.adderc.ir.op.Recurrence;

/** The ONNX operators that the IR's kinds stand for, one to one. */
public final class Spellings {
  private Spellings() {}

  public static String of(Op.Unary.Kind kind) {
    return switch (kind) {
      case ABS -> "Abs";
      case NEG -> "Neg";
      case SIGN -> "Sign";
      case RECIPROCAL -> "Reciprocal";
      case SQRT -> "Sqrt";
      case EXP -> "Exp";
      case LOG -> "Log";
      case ERF -> "Erf";
      case SIN -> "Sin";
      case COS -> "Cos";
      case FLOOR -> "Floor";
      case CEIL -> "Ceil";
      case ROUND -> "Round";
      case SIGMOID -> "Sigmoid";
      case TANH -> "Tanh";
      case SOFTPLUS -> "Softplus";
      case HARD_SWISH -> "HardSwish";
      case NOT -> "Not";
      case IS_NAN -> "IsNaN";
    };
  }

  public static String of(Op.Binary.Kind kind) {
    return switch (kind) {
      case ADD -> "Add";
      case SUB -> "Sub";
      case MUL -> "Mul";
      case DIV -> "Div";
      case POW -> "Pow";
      case MOD, FMOD -> "Mod";
      case MIN -> "Min";
      case MAX -> "Max";
      case PRELU -> "PRelu";
      case EQUAL -> "Equal";
      case LESS -> "Less";
      case LESS_OR_EQUAL -> "LessOrEqual";
      case AND -> "And";
      case OR -> "Or";
      case XOR -> "Xor";
    };
  }

  public static String of(Op.Reduce.Kind kind) {
    return switch (kind) {
      case SUM -> "ReduceSum";
      case MEAN -> "ReduceMean";
      case MAX -> "ReduceMax";
      case MIN -> "ReduceMin";
      case PRODUCT -> "ReduceProd";
    };
  }

  /** The position of an optional input of RNN, GRU or LSTM. */
  public static int inputOf(Recurrence.Extra extra) {
    return switch (extra) {
      case BIAS -> 3;
      case LENGTHS -> 4;
      case FIRST_HIDDEN -> 5;
      case FIRST_CELL -> 6;
      case PEEPHOLES -> 7;
    };
  }
}
