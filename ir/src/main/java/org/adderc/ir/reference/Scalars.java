package org.adderc.ir.reference;

import org.adderc.ir.op.Op;
import org.adderc.ir.op.Recurrence;

/** What each element-wise operator does to one value. True is 1 and false is 0. */
public final class Scalars {
  /** Beyond this, erf differs from ±1 by less than a float can show. */
  private static final double ERF_SATURATION = 4.5;

  private Scalars() {}

  /** If the bounds cross, the upper one wins, as in ONNX. */
  public static double clamp(Op.Clamp clamp, double x) {
    return Math.min(Math.max(x, clamp.min()), clamp.max());
  }

  /**
   * The steps that x quantizes to. The quotient is a float, as in ONNX: a wider one would round
   * some halves the other way.
   */
  public static double steps(float x, float scale) {
    return Math.rint(x / scale);
  }

  public static double activation(Op.Activation activation, double x) {
    return switch (activation.kind()) {
      case LEAKY_RELU -> x < 0 ? activation.alpha() * x : x;
      case ELU -> x < 0 ? activation.alpha() * Math.expm1(x) : x;
      case HARD_SIGMOID -> Math.clamp(activation.alpha() * x + activation.beta(), 0.0, 1.0);
    };
  }

  static double gate(Recurrence.Gate gate, double x) {
    float alpha = gate.alpha();
    float beta = gate.beta();
    return switch (gate.kind()) {
      case RELU -> clamp(Op.Clamp.RELU, x);
      case TANH -> unary(Op.Unary.Kind.TANH, x);
      case SIGMOID -> unary(Op.Unary.Kind.SIGMOID, x);
      case SOFTPLUS -> unary(Op.Unary.Kind.SOFTPLUS, x);
      case LEAKY_RELU -> activation(new Op.Activation(Op.Activation.Kind.LEAKY_RELU, alpha, 0), x);
      case ELU -> activation(new Op.Activation(Op.Activation.Kind.ELU, alpha, 0), x);
      case HARD_SIGMOID ->
          activation(new Op.Activation(Op.Activation.Kind.HARD_SIGMOID, alpha, beta), x);
      case AFFINE -> alpha * x + beta;
      case THRESHOLDED_RELU -> x >= alpha ? x : 0;
      case SCALED_TANH -> alpha * Math.tanh(beta * x);
      case SOFTSIGN -> x / (1 + Math.abs(x));
    };
  }

  public static double unary(Op.Unary.Kind kind, double x) {
    return switch (kind) {
      case ABS -> Math.abs(x);
      case NEG -> -x;
      case SIGN -> Math.signum(x);
      case RECIPROCAL -> 1 / x;
      case SQRT -> Math.sqrt(x);
      case EXP -> Math.exp(x);
      case LOG -> Math.log(x);
      case ERF -> erf(x);
      case SIN -> Math.sin(x);
      case COS -> Math.cos(x);
      case FLOOR -> Math.floor(x);
      case CEIL -> Math.ceil(x);
      case ROUND -> Math.rint(x);
      case SIGMOID -> 1 / (1 + Math.exp(-x));
      case TANH -> Math.tanh(x);
      case SOFTPLUS -> Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
      case HARD_SWISH -> x * Math.clamp(x / 6 + 0.5, 0.0, 1.0);
      case NOT -> truth(x == 0);
      case IS_NAN -> truth(Double.isNaN(x));
    };
  }

  static long integerUnary(Op.Unary.Kind kind, long x) {
    return switch (kind) {
      case ABS -> Math.abs(x);
      case NEG -> -x;
      default -> (long) unary(kind, (double) x);
    };
  }

  public static double binary(Op.Binary.Kind kind, double a, double b) {
    return switch (kind) {
      case ADD -> a + b;
      case SUB -> a - b;
      case MUL -> a * b;
      case DIV -> a / b;
      // Unlike Java's, the power of C and NumPy is 1 for a base of 1 whatever the exponent.
      case POW -> a == 1 ? 1 : Math.pow(a, b);
      case MOD -> a % b != 0 && (a < 0) != (b < 0) ? a % b + b : a % b;
      case FMOD -> a % b;
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case PRELU -> a < 0 ? a * b : a;
      case EQUAL -> truth(a == b);
      case LESS -> truth(a < b);
      case LESS_OR_EQUAL -> truth(a <= b);
      case AND, OR, XOR -> (double) integerBinary(kind, (long) a, (long) b);
    };
  }

  static long integerBinary(Op.Binary.Kind kind, long a, long b) {
    return switch (kind) {
      case ADD -> a + b;
      case SUB -> a - b;
      case MUL -> a * b;
      case DIV -> a / divisor(b);
      case POW -> power(a, b);
      case MOD -> Math.floorMod(a, divisor(b));
      case FMOD -> a % divisor(b);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case PRELU -> a < 0 ? a * b : a;
      case EQUAL -> truth(a == b);
      case LESS -> truth(a < b);
      case LESS_OR_EQUAL -> truth(a <= b);
      case AND -> a & b;
      case OR -> a | b;
      case XOR -> a ^ b;
    };
  }

  private static int truth(boolean condition) {
    return condition ? 1 : 0;
  }

  private static long divisor(long value) {
    if (value == 0) {
      throw new ArithmeticException("it divides an integer by zero");
    }
    return value;
  }

  private static long power(long base, long exponent) {
    if (exponent < 0) {
      return (long) Math.pow((double) base, (double) exponent);
    }
    long result = 1;
    long square = base;
    for (long rest = exponent; rest > 0; rest >>= 1) {
      result *= (rest & 1) == 1 ? square : 1;
      square *= square;
    }
    return result;
  }

  /** 2/√π · exp(−x²) · Σ 2ⁿ·x²ⁿ⁺¹ / (2n+1)!!, whose terms have one sign and so never cancel. */
  private static double erf(double x) {
    if (Math.abs(x) > ERF_SATURATION) {
      return Math.signum(x);
    }
    double term = x;
    double sum = x;
    for (int odd = 3; Math.abs(term) > 1e-12 * Math.abs(sum); odd += 2) {
      term *= 2 * x * x / odd;
      sum += term;
    }
    return 2 / Math.sqrt(Math.PI) * Math.exp(-x * x) * sum;
  }
}
