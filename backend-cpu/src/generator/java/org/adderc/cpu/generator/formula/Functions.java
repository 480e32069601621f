package org.adderc.cpu.generator.formula;

import static org.adderc.cpu.generator.formula.Operator.ABS;
import static org.adderc.cpu.generator.formula.Operator.EXPONENT_AS_LOW_BITS;
import static org.adderc.cpu.generator.formula.Operator.LOW_BITS_AS_EXPONENT;
import static org.adderc.cpu.generator.formula.Operator.NEG;
import static org.adderc.cpu.generator.formula.Operator.SIGNIFICAND;

/**
 * Functions that formulas share. The library's are not used, since its scalar and vector forms
 * round differently.
 */
final class Functions {
  /**
   * Adding this rounds a small float to an integer, half to even, and leaves it in the low bits.
   */
  private static final double ROUNDER = 0x1.8p23;

  private static final double LN2_HIGH = 0x1.63p-1;
  private static final int EXPONENT_BIAS = 127;

  private Functions() {}

  /** Keeps NaN. A compare and a blend cost a third of Java's min or max. */
  static Term clamp(Body body, Term x, Term low, Term high) {
    Term value = body.let("value", x);
    Term raised = body.let("raised", value.ifLess(low, low, value));
    return high.ifLess(raised, high, raised);
  }

  /** The grid that a formula's next three parameters give. Bounds count from the zero point. */
  record Grid(Body body, Term step, Term low, Term high) {
    static Grid of(Body body) {
      return new Grid(body, body.parameter("step"), body.parameter("low"), body.parameter("high"));
    }

    /** The steps from zero that stand for x, plus {@link Functions#rounder}. NaN is low. */
    Term rounded(Term x) {
      Term steps = body.let("steps", x.over(step));
      Term raised = body.let("raised", low.ifLess(steps, steps, low));
      return high.ifLess(raised, high, raised).plus(rounder(body));
    }
  }

  static Term rounder(Body body) {
    return body.constant("rounder", ROUNDER);
  }

  static Term leakyRelu(Body body, Term x) {
    return x.ifLess(body.constant("zero", 0), x.times(body.parameter("slope")), x);
  }

  static Term hardSwish(Body body, Term x) {
    return hardGate(body, x, body.constant("sixth", 1 / 6.0), body.constant("half", 0.5));
  }

  /** x·clamp(alpha·x + beta, 0, 1). */
  static Term hardGate(Body body, Term x, Term alpha, Term beta) {
    Term zero = body.constant("zero", 0);
    return x.times(clamp(body, x.fma(alpha, beta), zero, body.constant("one", 1)));
  }

  /** 2ⁿ·eʳ with |r| ≤ ½·ln 2, and a Taylor series for the second factor. */
  static Term exp(Body body, Term x) {
    Term low = body.constant("underflow", -104);
    Term power = body.let("power", clamp(body, x, low, body.constant("overflow", 89)));
    Term n = body.let("n", round(body, power.times(body.constant("log2e", 1 / Math.log(2)))));
    Term coarse = n.fma(body.constant("minusLn2High", -LN2_HIGH), power);
    Term r = body.let("r", n.fma(body.constant("minusLn2Low", LN2_HIGH - Math.log(2)), coarse));
    Term series =
        polynomial(body, "exp", r, 1, 1, 1 / 2.0, 1 / 6.0, 1 / 24.0, 1 / 120.0, 1 / 720.0);
    // In two factors, so that each is a normal float where the result is not.
    Term half = body.let("halfN", round(body, n.times(body.constant("half", 0.5))));
    return body.let("exp", series.times(twoTo(body, half)).times(twoTo(body, n.minus(half))));
  }

  /** For a positive, normal x: e·ln 2 + 2·atanh((m − 1) / (m + 1)), with m near 1. */
  static Term log(Body body, Term x) {
    Term one = body.constant("one", 1);
    Term positive = body.let("positive", x);
    Term field = Term.of(EXPONENT_AS_LOW_BITS, positive);
    Term significand = body.let("significand", Term.of(SIGNIFICAND, positive));
    Term root = body.constant("root2", Math.sqrt(2));
    Term floor =
        body.let("octave", field.minus(body.constant("biasedZero", 0x1p23 + EXPONENT_BIAS)));
    Term exponent = significand.ifLess(root, floor, floor.plus(one));
    Term m =
        body.let(
            "m",
            significand.ifLess(root, significand, significand.times(body.constant("half", 0.5))));
    Term z = body.let("z", m.minus(one).over(m.plus(one)));
    Term square = body.let("square", z.times(z));
    Term series = polynomial(body, "log", square, 2, 2 / 3.0, 2 / 5.0, 2 / 7.0, 2 / 9.0);
    Term log = exponent.fma(body.constant("ln2", Math.log(2)), series.times(z));
    // Infinity and NaN are their own logarithms.
    return positive.ifLess(body.constant("largest", Float.MAX_VALUE), log, positive);
  }

  /**
   * 1 / (1 + 2ⁿ·e⁻ʳ). The sum hides an exponential that underflows, and the quotient one that
   * overflows, so this takes half the operations of {@link #exp}.
   */
  static Term sigmoid(Body body, Term x) {
    Term one = body.constant("one", 1);
    Term rounder = body.constant("biasedRounder", ROUNDER + EXPONENT_BIAS);
    Term z =
        body.let("z", clamp(body, x, body.constant("lowest", -89), body.constant("highest", 87)));
    Term biased = body.let("biased", z.fma(body.constant("minusLog2e", -1 / Math.log(2)), rounder));
    Term r = body.let("r", biased.minus(rounder).fma(body.constant("ln2", Math.log(2)), z));
    // Taylor's series, with its sixth power shared out over the others by a Chebyshev polynomial.
    double edge = Math.pow(Math.log(2) / 2, 2);
    double second = 1 / 2.0 - 9 / 16.0 * edge * edge / 720;
    double fourth = 1 / 24.0 + 3 / 2.0 * edge / 720;
    Term series = polynomial(body, "sigmoid", r, 1, -1, second, -1 / 6.0, fourth, -1 / 120.0);
    return one.over(series.fma(Term.of(LOW_BITS_AS_EXPONENT, biased), one));
  }

  static Term tanh(Body body, Term x) {
    Term one = body.constant("one", 1);
    Term far = one.minus(body.constant("two", 2).over(exp(body, x.plus(x)).plus(one)));
    return nearZeroOr(body, x, far, 1, -1 / 3.0, 2 / 15.0, -17 / 315.0);
  }

  /** Abramowitz and Stegun's approximation 7.1.26, which is within 1.5e-7. */
  static Term erf(Body body, Term x) {
    Term one = body.constant("one", 1);
    Term t = body.let("t", one.over(Term.of(ABS, x).fma(body.constant("p", 0.3275911), one)));
    Term tail =
        polynomial(
            body, "erf", t, 0.254829592, -0.284496736, 1.421413741, -1.453152027, 1.061405429);
    Term size =
        body.let("size", one.minus(tail.times(t).times(exp(body, Term.of(NEG, x.times(x))))));
    Term far = x.ifLess(body.constant("zero", 0), Term.of(NEG, size), size);
    double slope = 2 / Math.sqrt(Math.PI);
    return nearZeroOr(body, x, far, slope, -slope / 3, slope / 10, -slope / 42);
  }

  /** An odd series where x is small, since a difference from 1 has lost its digits there. */
  private static Term nearZeroOr(Body body, Term x, Term far, double... coefficients) {
    Term near = polynomial(body, "odd", body.let("square", x.times(x)), coefficients).times(x);
    return Term.of(ABS, x).ifLess(body.constant("small", 0.25), near, far);
  }

  /** Rounds any float, half to even. From 2²³ on, every float is whole. */
  static Term nearest(Body body, Term x) {
    Term whole = body.constant("whole", 0x1p23);
    Term size = body.let("size", Term.of(ABS, x));
    Term rounded = body.let("rounded", size.plus(whole).minus(whole));
    Term signed = x.ifLess(body.constant("zero", 0), Term.of(NEG, rounded), rounded);
    return body.let("nearest", size.ifLess(whole, signed, x));
  }

  static Term floor(Body body, Term x) {
    Term nearest = nearest(body, x);
    return x.ifLess(nearest, nearest.minus(body.constant("one", 1)), nearest);
  }

  /** For an x below 2²² in size. */
  private static Term round(Body body, Term x) {
    Term rounder = body.constant("rounder", ROUNDER);
    return x.plus(rounder).minus(rounder);
  }

  private static Term twoTo(Body body, Term integer) {
    Term biased = integer.plus(body.constant("biasedRounder", ROUNDER + EXPONENT_BIAS));
    return Term.of(LOW_BITS_AS_EXPONENT, biased);
  }

  /** Horner's rule, with coefficients from the constant term up. */
  private static Term polynomial(Body body, String name, Term x, double... coefficients) {
    int degree = coefficients.length - 1;
    Term sum = body.constant(name + "Term" + degree, coefficients[degree]);
    for (int power = degree - 1; power >= 0; power--) {
      sum = sum.fma(x, body.constant(name + "Term" + power, coefficients[power]));
    }
    return body.let(name + "Series", sum);
  }
}
