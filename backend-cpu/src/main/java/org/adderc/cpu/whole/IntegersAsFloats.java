package org.adderc.cpu.whole;

import static org.adderc.core.ElementType.FLOAT16;
import static org.adderc.core.ElementType.FLOAT32;
import static org.adderc.core.ElementType.INT64;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import org.adderc.core.ElementType;
import org.adderc.cpu.step.Levels;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;

/**
 * Rewrites a static graph so that integers and truths are computed in float32, wherever their
 * bounds prove that exact. Each such node becomes a Cast of its float form. Its readers take that
 * form in turn, so a Cast is left only where the integers themselves are needed.
 */
public final class IntegersAsFloats {
  /** Nodes that layers read as they are. */
  private final Set<Node> levelsOfLayers = new HashSet<>();

  private final Map<Value, Whole> forms = new HashMap<>();

  /** For the value that stands for each Quantize, that node. */
  private final Map<Value, Node> quantizers = new HashMap<>();

  private IntegersAsFloats(Graph graph) {
    for (Node node : graph.nodes().reversed()) {
      if (isInteger(node) && graph.users(node).stream().anyMatch(this::takesLevels)) {
        levelsOfLayers.add(node);
      }
    }
  }

  public static Graph apply(Graph graph) {
    return graph.rewrite(new IntegersAsFloats(graph)::rewrite);
  }

  private boolean takesLevels(Node node) {
    return node.op() instanceof Op.Layer
        || node.op() instanceof Op.Fused
        || levelsOfLayers.contains(node);
  }

  private Value rewrite(Node original, Node node) {
    if (node.type().size() == 0 || node.operands().stream().anyMatch(x -> x.type().size() == 0)) {
      return node;
    }
    Value restated = restate(node);
    Value result = levelsOfLayers.contains(original) ? node : restated;
    Optional.ofNullable(forms.get(restated)).ifPresent(form -> forms.put(result, form));
    if (node.op() instanceof Op.Quantize) {
      quantizers.put(result, node);
    }
    return result;
  }

  private Value restate(Node node) {
    Parts parts = new Parts(node);
    return switch (node.op()) {
      case Op.Cast(ElementType to) -> cast(parts, to);
      case Op.Quantize(int axis) when Bounds.of(node.type().element()).areExact() ->
          typed(
              node,
              form(node.operand(2)).map(z -> new Quantization(parts, axis).quantize(z.floats())));
      case Op.Dequantize(int axis) -> dequantize(node, new Quantization(parts, axis));
      case Op.Conv _ when forms.containsKey(node.operand(0)) && node.isConstantFrom(1) ->
          convolution(node);
      case Op.ArgExtreme extreme -> positions(node, extreme.axis());
      case Op.ArgSort sort -> positions(node, sort.axis());
      case Op.Where _ -> where(node);
      case Op.Binary(Op.Binary.Kind kind) when compares(kind) -> comparison(node, kind);
      case Op.Unary(Op.Unary.Kind kind) when kind == Op.Unary.Kind.IS_NAN ->
          differs(parts, node.operand(0), node.operand(0));
      default -> isInteger(node) ? onIntegers(node, parts) : node;
    };
  }

  private Value onIntegers(Node node, Parts parts) {
    WholeArithmetic arithmetic = new WholeArithmetic(parts);
    return switch (node.op()) {
      case Op.Unary(Op.Unary.Kind kind) ->
          typed(node, form(node.operand(0)).flatMap(x -> arithmetic.unary(kind, x)));
      case Op.Binary(Op.Binary.Kind kind) ->
          typed(
              node,
              forms(node.operands()).flatMap(x -> arithmetic.binary(kind, x.get(0), x.get(1))));
      case Op.MatMul _ ->
          forms(node.operands()).map(x -> matMul(parts, x.get(0), x.get(1))).orElse(node);
      case Op.Reduce reduce -> reduce(node, reduce.kind());
      case Op.Pool(Op.Pool.Kind kind, var _) when kind == Op.Pool.Kind.MAX -> maxPool(parts);
      // A view is free, so it is no reason to make a float form.
      case Op.View _ when forms.containsKey(node.operand(0)) ->
          typed(node, picked(node, i -> i == 0));
      case Op.Transpose _, Op.Slice _, Op.Gather _, Op.Expand _, Op.Tile _ ->
          typed(node, picked(node, index -> index == 0));
      case Op.Pad _ -> typed(node, picked(node, index -> index != 1));
      case Op.Concat _ -> typed(node, picked(node, _ -> true));
      default -> node;
    };
  }

  private Value cast(Parts parts, ElementType to) {
    Node node = parts.node();
    Value x = node.operand(0);
    Optional<Whole> form = form(x);
    if (form.isEmpty()) {
      boolean hasHalves = to == FLOAT16 || x.type().element() == FLOAT16;
      return hasHalves && to != FLOAT32 ? parts.cast(parts.cast(x, FLOAT32), to) : node;
    }
    Whole whole = form.get();
    if (to == FLOAT32) {
      forms.put(whole.floats(), whole);
      return whole.floats();
    }
    Node cast = node.with(node.op(), whole.floats());
    if (!to.isFloatingPoint() && whole.bounds().fit(to)) {
      forms.put(cast, whole);
    }
    return cast;
  }

  private Value dequantize(Node node, Quantization quantization) {
    Node quantize = quantizers.get(node.operand(0));
    if (quantize != null
        && Levels.of(node).isPresent()
        && Levels.of(node).equals(Levels.of(quantize))) {
      // One kernel does both, given a Quantize that nothing else reads.
      Node own = quantize.with(quantize.op(), quantize.operands());
      return node.with(node.op(), own, node.operand(1), node.operand(2));
    }
    Parts parts = quantization.parts();
    return forms(List.of(node.operand(0), node.operand(2)))
        .map(x -> quantization.dequantize(x.get(0).floats(), x.get(1).floats()))
        .orElseGet(
            () ->
                quantization.dequantize(
                    parts.cast(node.operand(0), INT64), parts.cast(node.operand(2), INT64)));
  }

  /** A sum past float32's exact range is rounded, but it is still a whole number. */
  private Value convolution(Node node) {
    WholeProducts.ofConvolution(node, form(node.operand(0)).orElseThrow().bounds())
        .ifPresent(bounds -> forms.put(node, new Whole(node, bounds)));
    return node;
  }

  private Value positions(Node node, int axis) {
    Value x = node.operand(0);
    Node ranking = form(x).map(form -> node.with(node.op(), form.floats())).orElse(node);
    return known(ranking, new Bounds(0, x.type().dimension(axis) - 1));
  }

  private Value where(Node node) {
    Bounds condition = form(node.operand(0)).orElseThrow().bounds();
    Value taken = node.operand(condition.low() == 1 ? 1 : 2);
    if (condition.low() == condition.high() && taken.type().equals(node.type())) {
      return taken;
    }
    return isInteger(node) ? typed(node, picked(node, index -> index > 0)) : node;
  }

  private Value comparison(Node node, Op.Binary.Kind kind) {
    return forms(node.operands())
        .map(
            x ->
                known(
                    node.with(node.op(), x.get(0).floats(), x.get(1).floats()),
                    WholeArithmetic.compared(kind, x.get(0).bounds(), x.get(1).bounds())))
        .orElse(node);
  }

  private Value differs(Parts parts, Value a, Value b) {
    Optional<Whole> equal = form(parts.of(Op.Binary.Kind.EQUAL, a, b));
    return typed(parts.node(), equal.map(new WholeArithmetic(parts)::not));
  }

  private Value matMul(Parts parts, Whole a, Whole b) {
    Node node = parts.node();
    WholeProducts products = new WholeProducts(parts);
    Bounds bounds = WholeProducts.ofMatMul(a, b);
    return bounds.areExact()
        ? typed(node, Optional.of(new Whole(products.matMul(a.floats(), b.floats()), bounds)))
        : products.inRuns(a, b, node.type().element()).orElse(node);
  }

  private Value reduce(Node node, Op.Reduce.Kind kind) {
    double count = (double) node.operand(0).type().size() / node.type().size();
    Optional<Whole> result = picked(node, _ -> true);
    return switch (kind) {
      case MIN, MAX -> typed(node, result);
      case SUM -> typed(node, result.map(x -> new Whole(x.floats(), x.bounds().summed(count))));
      case MEAN, PRODUCT -> node;
    };
  }

  /** A window of nothing but padding gives the type's lowest value. */
  private Value maxPool(Parts parts) {
    Bounds all = Bounds.of(parts.node().type().element());
    Op raise = new Op.Clamp((float) all.low(), Float.POSITIVE_INFINITY);
    return typed(
        parts.node(),
        picked(parts.node(), _ -> true).map(x -> new Whole(parts.of(raise, x.floats()), all)));
  }

  /** For a node whose every element is one of some operands'. */
  private Optional<Whole> picked(Node node, IntPredicate isData) {
    List<Value> operands = new ArrayList<>(node.operands());
    List<Bounds> bounds = new ArrayList<>();
    for (int index = 0; index < operands.size(); index++) {
      if (isData.test(index)) {
        Optional<Whole> form = form(operands.get(index));
        if (form.isEmpty()) {
          return Optional.empty();
        }
        operands.set(index, form.get().floats());
        bounds.add(form.get().bounds());
      }
    }
    return bounds.stream()
        .reduce(Bounds::or)
        .map(all -> new Whole(node.withOperands(operands), all));
  }

  /** What stands for a node, given its result in float32. */
  private Value typed(Node node, Optional<Whole> result) {
    if (result.isEmpty() || !result.get().bounds().areExact()) {
      return node;
    }
    ElementType type = node.type().element();
    Node cast = node.with(new Op.Cast(type), result.get().floats());
    // Otherwise the Cast wraps around, as the node would have.
    if (result.get().bounds().fit(type)) {
      forms.put(cast, result.get());
    }
    return cast;
  }

  /** Notes the bounds of integers that a kernel writes as integers. */
  private Value known(Value value, Bounds bounds) {
    if (bounds.areExact()) {
      forms.put(value, new Whole(asFloats(value), bounds));
    }
    return value;
  }

  private Optional<List<Whole>> forms(List<Value> values) {
    List<Whole> found = values.stream().map(this::form).flatMap(Optional::stream).toList();
    return found.size() == values.size() ? Optional.of(found) : Optional.empty();
  }

  private Optional<Whole> form(Value value) {
    if (isInteger(value) && !forms.containsKey(value)) {
      known(
          value,
          value instanceof Constant constant
              ? Bounds.of(constant.tensor())
              : Bounds.of(value.type().element()));
    }
    return Optional.ofNullable(forms.get(value));
  }

  private static Value asFloats(Value value) {
    return new Parts(Node.of(value.name(), new Op.Cast(FLOAT32), value)).cast(value, FLOAT32);
  }

  private static boolean compares(Op.Binary.Kind kind) {
    return kind == Op.Binary.Kind.EQUAL
        || kind == Op.Binary.Kind.LESS
        || kind == Op.Binary.Kind.LESS_OR_EQUAL;
  }

  private static boolean isInteger(Value value) {
    return !value.type().element().isFloatingPoint();
  }
}
