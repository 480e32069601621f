package org.adderc.gpu.operator;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.index.AxisSplit;
import org.adderc.ir.index.Strides;
import org.adderc.ir.kernel.Array;
import org.adderc.ir.kernel.Code;
import org.adderc.ir.kernel.Expr;
import org.adderc.ir.kernel.Expr.Function;
import org.adderc.ir.kernel.Invocation;
import org.adderc.ir.kernel.Target;
import org.adderc.ir.kernel.Type;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Elements;

/** Writes one kernel in which each work-item computes one element by itself. */
final class Elementwise {
  private static final String KIND = "element-wise";

  private final Node node;
  private final Code code;

  Elementwise(Node node, Target target) {
    this.node = node;
    this.code = new Code(target);
  }

  Call clamp(Op.Clamp clamp) {
    return map(
        KIND,
        "Limits each value to a range.",
        x -> {
          Expr.Variable result = code.variable("result", x);
          code.clamp(result, clamp);
          return result;
        });
  }

  Call activation(Op.Activation activation) {
    return map(KIND, summary(activation.kind()), x -> Formulas.activation(activation, x));
  }

  Optional<Call> unary(Op.Unary.Kind kind) {
    return Formulas.of(kind).map(formula -> map(KIND, summary(kind), formula));
  }

  Optional<Call> binary(Op.Binary.Kind kind) {
    return Formulas.of(kind)
        .map(
            formula ->
                each(
                    KIND,
                    summary(kind),
                    2,
                    index -> formula.apply(broadcast(0, "a", index), broadcast(1, "b", index))));
  }

  private Expr broadcast(int operand, String name, Expr index) {
    int[] shape = node.type().shape();
    int[] strides = Strides.broadcast(node.operand(operand).type().shape(), shape.length);
    Expr offset = Walk.offset(code, name, index, shape, strides);
    return code.let(name + "Value", code.reads(name, Type.FLOAT).at(offset));
  }

  Call batchNorm(Op.BatchNorm norm) {
    Array x = code.reads("x", Type.FLOAT);
    Array scale = code.reads("scale", Type.FLOAT);
    Array bias = code.reads("bias", Type.FLOAT);
    Array mean = code.reads("mean", Type.FLOAT);
    Array variance = code.reads("variance", Type.FLOAT);
    AxisSplit split = AxisSplit.of(node.type().shape(), 1);
    Expr plane = code.argument("plane", split.inner());
    Expr channels = code.argument("channels", split.length());
    Expr epsilon = code.argument("epsilon", norm.epsilon());
    return each(
        "batch-norm",
        "Normalises each channel with stored statistics.",
        node.operands().size(),
        index -> {
          Expr channel = code.let("channel", index.over(plane).modulo(channels));
          Expr spread = Function.SQRT.of(variance.at(channel).plus(epsilon));
          Expr factor = code.let("factor", scale.at(channel).over(spread));
          return x.at(index).minus(mean.at(channel)).times(factor).plus(bias.at(channel));
        });
  }

  /**
   * A driver may divide inexactly, and may reorder what rounds. So arithmetic only finds two levels
   * between which a value lies, for which it may be off by nearly half a step, and a table decides.
   */
  Optional<Call> quantize() {
    if (!hasOneGrid() || !Thresholds.existFor(scale())) {
      return Optional.empty();
    }
    Array x = code.reads("x", Type.FLOAT);
    Array thresholds = code.reads("thresholds", Type.FLOAT);
    Call call =
        each(
            "quantize",
            "Rounds each value to the nearest of 256 levels.",
            1,
            index -> {
              Expr value = code.let("value", x.at(index));
              Expr below = levelBelow(value);
              return value.isAtLeast(thresholds.at(below)).choose(below.plus(1), below);
            });
    List<Value> reads = List.of(node.operand(0), Thresholds.of(scale(), zeroPoint()));
    return Optional.of(new Call(call.invocation(), reads));
  }

  /** Limited as a float so that it converts, and as an integer in case it was a NaN. */
  private Expr levelBelow(Expr value) {
    int last = Thresholds.COUNT - 1;
    Expr steps = value.times(code.argument("perStep", 1 / scale()));
    Expr.Variable level =
        code.variable("level", steps.plus(code.argument("zero", (float) zeroPoint())));
    code.clamp(level, new Op.Clamp(0, last));
    Expr whole = Function.MAX.of(level.as(Type.INT), Expr.of(0));
    return code.let("below", Function.MIN.of(whole, Expr.of(last)));
  }

  Optional<Call> dequantize() {
    if (!hasOneGrid()) {
      return Optional.empty();
    }
    return Optional.of(
        map(
            "dequantize",
            "Gives the value of each level.",
            x ->
                x.minus(code.argument("zeroPoint", zeroPoint()))
                    .as(Type.FLOAT)
                    .times(code.argument("scale", scale()))));
  }

  private boolean hasOneGrid() {
    return node.isConstantFrom(1) && node.constant(1).size() == 1 && node.constant(2).size() == 1;
  }

  private float scale() {
    return node.constant(1).floats()[0];
  }

  private int zeroPoint() {
    return (int) Elements.getLong(node.constant(2), 0);
  }

  private Call map(String kind, String summary, UnaryOperator<Expr> formula) {
    Array x = code.reads("x", Storage.type(node.operand(0)));
    return each(kind, summary, 1, index -> formula.apply(code.let("value", x.at(index))));
  }

  private Call each(String kind, String summary, int operands, UnaryOperator<Expr> valueAt) {
    Invocation invocation =
        code.forEachIndex(
            kind,
            summary,
            Storage.size(node),
            index -> {
              Expr value = valueAt.apply(index);
              code.store(code.writes("y", Storage.type(node)), index, value);
            });
    return new Call(invocation, List.copyOf(node.operands().subList(0, operands)));
  }

  private static String summary(Enum<?> kind) {
    return "Element by element: " + kind.name().toLowerCase(Locale.ROOT).replace('_', ' ') + ".";
  }
}
