package org.adderc.cpu.generator.formula;

import java.util.List;
import java.util.function.Function;

/**
 * An element-wise kernel over the rows a and b.
 *
 * @param name the constant that it becomes in {@code org.adderc.cpu.kernel.Formula}
 * @param doc what it computes, after its parameters in their order
 */
record Definition(String name, String doc, Function<Body, Term> result) {
  static final List<Definition> ALL =
      List.of(
          binary(Operator.ADD, "a + b."),
          binary(Operator.SUB, "a - b."),
          binary(Operator.MUL, "a * b."),
          binary(Operator.DIV, "a / b."),
          binary(Operator.MIN, "The smaller of a and b."),
          binary(Operator.MAX, "The larger of a and b."),
          unary(Operator.ABS, "|a|."),
          unary(Operator.SQRT, "The square root of a."),
          new Definition("SIGN", "-1, 1, or a if it is 0 or NaN.", Definition::sign),
          new Definition("RECIPROCAL", "1 / a.", body -> body.constant("one", 1).over(body.a())),
          new Definition("CUBE", "a * a * a.", body -> body.a().times(body.a()).times(body.a())),
          new Definition(
              "ROUND",
              "The whole number nearest a; of two, the even one.",
              body -> Functions.nearest(body, body.a())),
          new Definition("FLOOR", "a, rounded down.", body -> Functions.floor(body, body.a())),
          new Definition("CEIL", "a, rounded up.", Definition::ceil),
          new Definition("LOG", "The natural logarithm of a.", Definition::log),
          new Definition("PRELU", "a, or a * b where a is negative.", Definition::prelu),
          new Definition(
              "LEAKY_RELU",
              "(slope): a, or a * slope where a is negative.",
              body -> Functions.leakyRelu(body, body.a())),
          new Definition("EXP", "e to the a.", body -> Functions.exp(body, body.a())),
          new Definition(
              "SIGMOID", "1 / (1 + exp(-a)).", body -> Functions.sigmoid(body, body.a())),
          new Definition("TANH", "tanh(a).", body -> Functions.tanh(body, body.a())),
          new Definition("ERF", "erf(a).", body -> Functions.erf(body, body.a())),
          new Definition("SOFTPLUS", "log(1 + exp(a)).", Definition::softplus),
          new Definition(
              "HARD_SWISH",
              "a * clamp(a / 6 + 1/2, 0, 1).",
              body -> Functions.hardSwish(body, body.a())),
          new Definition(
              "ELU", "(alpha): a, or alpha * (exp(a) - 1) where a is negative.", Definition::elu),
          new Definition(
              "AFFINE", "(scale, bias, low, high): clamp(scale * a + bias).", Definition::affine),
          new Definition(
              "AFFINE_SUM",
              "(scale, bias, low, high): clamp(scale * a + bias + b).",
              Definition::affineSum),
          new Definition(
              "TIMES_POWER",
              "(scale, bias, exponent): a * pow(scale * b + bias, exponent), for a positive base.",
              Definition::timesPower),
          new Definition(
              "OVER_THREE_QUARTERS",
              "(scale, bias): a / pow(scale * b + bias, 3/4), for a positive base.",
              Definition::overThreeQuarters),
          new Definition(
              "ROUND_TO_STEPS",
              "(step, low, high): step * round(clamp(a / step)).",
              Definition::roundToSteps));

  private static Definition unary(Operator operator, String doc) {
    return new Definition(operator.name(), doc, body -> Term.of(operator, body.a()));
  }

  private static Definition binary(Operator operator, String doc) {
    return new Definition(operator.name(), doc, body -> Term.of(operator, body.a(), body.b()));
  }

  private static Term sign(Body body) {
    Term a = body.a();
    Term zero = body.constant("zero", 0);
    return a.ifLess(
        zero, body.constant("minusOne", -1), zero.ifLess(a, body.constant("one", 1), a));
  }

  private static Term ceil(Body body) {
    Term negated = body.let("negated", Term.of(Operator.NEG, body.a()));
    return Term.of(Operator.NEG, Functions.floor(body, negated));
  }

  private static Term log(Body body) {
    Term a = body.a();
    Term zero = body.constant("zero", 0);
    Term normal = body.constant("normal", Float.MIN_NORMAL);
    Term raised = a.ifLess(normal, a.times(body.constant("lift", 0x1p24)), a);
    Term drop = a.ifLess(normal, body.constant("logOfLift", 24 * Math.log(2)), zero);
    Term log = Functions.log(body, raised).minus(drop);
    // −1 / √a is −∞ for a zero, and NaN below it.
    Term outside = body.constant("minusOne", -1).over(Term.of(Operator.SQRT, a.plus(zero)));
    return zero.ifLess(a, log, outside);
  }

  private static Term prelu(Body body) {
    Term a = body.a();
    return a.ifLess(body.constant("zero", 0), a.times(body.b()), a);
  }

  private static Term elu(Body body) {
    Term a = body.a();
    Term negative = Functions.exp(body, a).minus(body.constant("one", 1));
    return a.ifLess(body.constant("zero", 0), negative.times(body.parameter("alpha")), a);
  }

  private static Term softplus(Body body) {
    Term a = body.a();
    Term small = Functions.exp(body, Term.of(Operator.NEG, Term.of(Operator.ABS, a)));
    Term rest = Functions.log(body, small.plus(body.constant("one", 1)));
    // Far below zero, 1 + small has lost the digits of small, which is then the result itself.
    Term series = small.times(small.fma(body.constant("minusHalf", -0.5), body.constant("one", 1)));
    Term tail = small.ifLess(body.constant("tiny", 0.004), series, rest);
    return Term.of(Operator.MAX, a, body.constant("zero", 0)).plus(tail);
  }

  private static Term affine(Body body) {
    Term line = body.a().fma(body.parameter("scale"), body.parameter("bias"));
    return Functions.clamp(body, line, body.parameter("low"), body.parameter("high"));
  }

  private static Term affineSum(Body body) {
    Term sum = body.a().fma(body.parameter("scale"), body.parameter("bias")).plus(body.b());
    return Functions.clamp(body, sum, body.parameter("low"), body.parameter("high"));
  }

  private static Term timesPower(Body body) {
    Term log = Functions.log(body, body.b().fma(body.parameter("scale"), body.parameter("bias")));
    return body.a().times(Functions.exp(body, log.times(body.parameter("exponent"))));
  }

  private static Term overThreeQuarters(Body body) {
    Term base = body.b().fma(body.parameter("scale"), body.parameter("bias"));
    Term root = body.let("root", Term.of(Operator.SQRT, base));
    return body.a().over(root.times(Term.of(Operator.SQRT, root)));
  }

  private static Term roundToSteps(Body body) {
    Functions.Grid grid = Functions.Grid.of(body);
    return grid.rounded(body.a()).minus(Functions.rounder(body)).times(grid.step());
  }
}
