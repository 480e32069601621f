package org.adderc.ir.analysis;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.adderc.core.ElementType;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Finish;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Sampling;
import org.adderc.ir.op.Window;
import org.adderc.ir.type.Elements;

/** Which values of a graph are never below zero, whatever its inputs. Such a value may be NaN. */
public final class Signs {
  private final Set<Node> nonNegative = new HashSet<>();

  private Signs() {}

  public static Signs of(Graph graph) {
    Signs signs = new Signs();
    for (Node node : graph.nodes()) {
      if (signs.follows(node)) {
        signs.nonNegative.add(node);
      }
    }
    return signs;
  }

  /** Whether that is proved. False says nothing. */
  public boolean isNonNegative(Value value) {
    return switch (value) {
      case Input _ -> isUnsigned(value);
      case Node node -> nonNegative.contains(node);
      case Constant constant ->
          IntStream.range(0, constant.tensor().size())
              .allMatch(index -> Elements.getDouble(constant.tensor(), index) >= 0);
    };
  }

  private boolean follows(Node node) {
    if (isUnsigned(node)) {
      return true;
    }
    if (!node.type().element().isFloatingPoint()) {
      // Signed integers wrap around.
      return false;
    }
    return switch (node.op()) {
      case Op.Clamp clamp -> clamp.max() >= 0 && (clamp.min() >= 0 || holds(node, 0));
      case Op.Fused fused -> endsNonNegative(fused);
      case Op.Activation activation ->
          activation.kind() == Op.Activation.Kind.HARD_SIGMOID || holds(node, 0);
      case Op.Softmax softmax -> !softmax.log();
      case Op.Unary unary -> followsFromUnary(unary.kind(), node);
      case Op.Binary binary -> followsFromBinary(binary.kind(), node);
      case Op.Where _ -> holds(node, 1) && holds(node, 2);
      case Op.Concat _ -> node.operands().stream().allMatch(this::isNonNegative);
      case Op.Pad pad -> holds(node, 0) && (pad.mode() != Op.Pad.Mode.CONSTANT || holds(node, 2));
      case Op.Resize resize -> resize.sampling().mode() != Sampling.Mode.CUBIC && holds(node, 0);
      case Op.Lrn lrn -> lrn.bias() > 0 && lrn.alpha() >= 0 && holds(node, 0);
      // The maximum of nothing is −∞.
      case Op.Pool pool ->
          holds(node, 0) && (pool.kind() != Op.Pool.Kind.MAX || alwaysSeesInput(pool.window()));
      case Op.Reduce reduce ->
          holds(node, 0) && (reduce.kind() != Op.Reduce.Kind.MAX || hasElements(node.operand(0)));
      case Op.View _, Op.Transpose _, Op.Slice _, Op.Gather _, Op.Expand _, Op.Tile _, Op.Cast _ ->
          holds(node, 0);
      default -> false;
    };
  }

  private static boolean endsNonNegative(Op.Fused fused) {
    Op.Clamp clamp = Finish.lastClamp(fused.steps());
    return clamp.min() >= 0 && clamp.max() >= 0;
  }

  private boolean followsFromUnary(Op.Unary.Kind kind, Node node) {
    return switch (kind) {
      case ABS, SQRT, EXP, SIGMOID, SOFTPLUS -> true;
      case SIGN, ERF, FLOOR, CEIL, ROUND, TANH, HARD_SWISH -> holds(node, 0);
      default -> false;
    };
  }

  /** Division is left out, since −0 counts as not negative and 1 / −0 is −∞. */
  private boolean followsFromBinary(Op.Binary.Kind kind, Node node) {
    return switch (kind) {
      case ADD, MIN -> holds(node, 0) && holds(node, 1);
      case MUL -> node.operand(0).equals(node.operand(1)) || (holds(node, 0) && holds(node, 1));
      case MAX -> holds(node, 0) || holds(node, 1);
      case PRELU -> holds(node, 0);
      default -> false;
    };
  }

  private boolean holds(Node node, int operand) {
    return isNonNegative(node.operand(operand));
  }

  private static boolean alwaysSeesInput(Window window) {
    return window.axes().stream()
        .allMatch(a -> a.dilation() == 1 && Math.max(a.padBegin(), a.padEnd()) < a.kernel());
  }

  private static boolean hasElements(Value value) {
    return value.type().isStatic() && value.type().size() > 0;
  }

  private static boolean isUnsigned(Value value) {
    ElementType element = value.type().element();
    return !element.isFloatingPoint() && Elements.lowest(element) == 0;
  }
}
