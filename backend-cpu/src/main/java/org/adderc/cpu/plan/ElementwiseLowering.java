package org.adderc.cpu.plan;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.adderc.core.Tensor;
import org.adderc.cpu.kernel.Formula;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.operator.BatchNormStep;
import org.adderc.cpu.operator.BinaryStep;
import org.adderc.cpu.operator.MapStep;
import org.adderc.cpu.step.Levels;
import org.adderc.cpu.step.Step;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;

/** Chooses the formula for an element-wise float32 node, where there is one. */
record ElementwiseLowering(Memory memory, Pairings pairings, KernelSet kernels) {
  private static final Map<Float, Formula> POWERS =
      Map.of(-1f, Formula.RECIPROCAL, 0.5f, Formula.SQRT, 2f, Formula.MUL, 3f, Formula.CUBE);

  Optional<Step> step(Node node) {
    return switch (node.op()) {
      case Op.BatchNorm norm when node.isConstantFrom(1) ->
          Optional.of(batchNorm(node, norm, Op.Clamp.NONE, node));
      case Op.Clamp clamp -> Optional.of(clamp(node, clamp));
      case Op.Activation activation -> Optional.of(activation(node, activation));
      case Op.Unary(Op.Unary.Kind kind) when kind == Op.Unary.Kind.NEG ->
          Optional.of(map(node, Formula.AFFINE, -1, 0, Op.Clamp.NONE.min(), Op.Clamp.NONE.max()));
      case Op.Unary(Op.Unary.Kind kind) -> formula(kind).map(formula -> map(node, formula));
      case Op.Binary(Op.Binary.Kind kind)
          when kind == Op.Binary.Kind.POW && node.isConstantFrom(1) ->
          power(node.constant(1)).map(formula -> map(node, formula));
      case Op.Binary(Op.Binary.Kind kind) -> formula(kind).map(formula -> binary(node, formula));
      default -> Optional.empty();
    };
  }

  /** For a Dequantize that has absorbed its Quantize. */
  Step roundTrip(Node node, Node quantize) {
    Levels levels = Levels.of(quantize).orElseThrow();
    return map(
        node,
        Formula.ROUND_TO_STEPS,
        List.of(quantize.operand(0)),
        levels.step(),
        levels.low(),
        levels.high());
  }

  private Step clamp(Node node, Op.Clamp clamp) {
    if (!(node.operand(0) instanceof Node producer && pairings.isAbsorbed(producer))) {
      return map(node, Formula.AFFINE, 1, 0, clamp.min(), clamp.max());
    }
    if (producer.op() instanceof Op.BatchNorm norm) {
      return batchNorm(producer, norm, clamp, node);
    }

    return map(node, Formula.AFFINE_SUM, producer.operands(), 1, 0, clamp.min(), clamp.max());
  }

  private Step batchNorm(Node node, Op.BatchNorm norm, Op.Clamp clamp, Node result) {
    return new BatchNormStep(
        node, norm, clamp, memory.start(node.operand(0)), memory.allocateFloats(result), kernels);
  }

  private Step activation(Node node, Op.Activation activation) {
    return switch (activation.kind()) {
      case LEAKY_RELU -> map(node, Formula.LEAKY_RELU, activation.alpha());
      case ELU -> map(node, Formula.ELU, activation.alpha());
      case HARD_SIGMOID -> map(node, Formula.AFFINE, activation.alpha(), activation.beta(), 0, 1);
    };
  }

  /** The powers that norms and GELU take. */
  private static Optional<Formula> power(Tensor exponent) {
    return exponent.size() == 1
        ? Optional.ofNullable(POWERS.get(exponent.floats()[0]))
        : Optional.empty();
  }

  private Step binary(Node node, Formula formula) {
    int first = memory.start(node.operand(0));
    int second = memory.start(node.operand(1));
    return new BinaryStep(
        node, kernels.formula(formula), first, second, memory.allocateFloats(node));
  }

  private Step map(Node node, Formula formula, float... parameters) {
    return map(node, formula, List.of(node.operand(0)), parameters);
  }

  private Step map(Node node, Formula formula, List<Value> operands, float... parameters) {
    int size = (int) node.type().size();
    return new MapStep(
        kernels.formula(formula),
        memory.start(operands.getFirst()),
        memory.start(operands.getLast()),
        memory.allocateFloats(node),
        size,
        parameters);
  }

  private static Optional<Formula> formula(Op.Unary.Kind kind) {
    return Optional.ofNullable(
        switch (kind) {
          case ABS -> Formula.ABS;
          case SQRT -> Formula.SQRT;
          case SIGN -> Formula.SIGN;
          case RECIPROCAL -> Formula.RECIPROCAL;
          case FLOOR -> Formula.FLOOR;
          case CEIL -> Formula.CEIL;
          case ROUND -> Formula.ROUND;
          case LOG -> Formula.LOG;
          case EXP -> Formula.EXP;
          case ERF -> Formula.ERF;
          case SIGMOID -> Formula.SIGMOID;
          case TANH -> Formula.TANH;
          case SOFTPLUS -> Formula.SOFTPLUS;
          case HARD_SWISH -> Formula.HARD_SWISH;
          default -> null;
        });
  }

  private static Optional<Formula> formula(Op.Binary.Kind kind) {
    return Optional.ofNullable(
        switch (kind) {
          case ADD -> Formula.ADD;
          case SUB -> Formula.SUB;
          case MUL -> Formula.MUL;
          case DIV -> Formula.DIV;
          case MIN -> Formula.MIN;
          case MAX -> Formula.MAX;
          case PRELU -> Formula.PRELU;
          default -> null;
        });
  }
}
