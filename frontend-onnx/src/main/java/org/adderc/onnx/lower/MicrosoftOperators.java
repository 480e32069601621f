package org.adderc.onnx.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adderc.core.ElementType;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.onnx.format.Domains;

/**
 * The operators that ONNX Runtime's quantizer writes in its own domain. Each is a standard operator
 * between a dequantization and a quantization.
 */
final class MicrosoftOperators {
  /** The opset whose attributes these have. */
  private static final int OPSET = 13;

  private MicrosoftOperators() {}

  static List<Operator> all() {
    return List.of(
        of("QuantizeLinear", call -> call.as("QuantizeLinear", OPSET, given(call))),
        of("DequantizeLinear", call -> call.as("DequantizeLinear", OPSET, given(call))),
        of("QLinearAdd", call -> binary(call, "Add")),
        of("QLinearMul", call -> binary(call, "Mul")),
        of("QLinearLeakyRelu", call -> unary(call, "LeakyRelu", OPSET)),
        of("QLinearSigmoid", call -> unary(call, "Sigmoid", OPSET)),
        of("QLinearReduceMean", call -> unary(call, "ReduceMean", OPSET)),
        of("QLinearSoftmax", MicrosoftOperators::softmax),
        of("QLinearAveragePool", call -> pool(call, "AveragePool")),
        of("QLinearGlobalAveragePool", call -> pool(call, "GlobalAveragePool")),
        of("QLinearConv", MicrosoftOperators::conv),
        of("QLinearConcat", MicrosoftOperators::concat),
        of("QLinearWhere", MicrosoftOperators::where),
        of("QGemm", MicrosoftOperators::gemm));
  }

  private static Operator of(String name, Function<Call, Value> importer) {
    return Operator.of(Domains.qualified(Domains.MICROSOFT, name), 1, importer);
  }

  private static Value unary(Call call, String operator, int opset) {
    return codes(call, call.as(operator, opset, List.of(real(call, 0, 0))), 3, 0);
  }

  private static Value binary(Call call, String operator) {
    return codes(call, call.as(operator, OPSET, List.of(real(call, 0, 0), real(call, 3, 0))), 6, 0);
  }

  /** Its axis is the last by default, at any opset. */
  private static Value softmax(Call call) {
    int opset = call.attributes().integer("opset", OPSET);
    return unary(call, "Softmax", call.attributes().has("axis") ? opset : OPSET);
  }

  private static Value pool(Call call, String operator) {
    Value pooled = inLayout(call, real(call, 0, 0), x -> call.as(operator, OPSET, List.of(x)));
    return codes(call, pooled, 3, 0);
  }

  private static Value conv(Call call) {
    List<Value> inputs = given(call);
    return inLayout(
        call,
        call.input(0),
        x ->
            call.as(
                "QLinearConv",
                OPSET,
                Stream.concat(Stream.of(x), inputs.stream().skip(1)).toList()));
  }

  private static Value concat(Call call) {
    List<Value> parts = new ArrayList<>();
    for (int input = 2; input < call.inputCount(); input += 3) {
      parts.add(real(call, input, 0));
    }
    return codes(call, call.as("Concat", OPSET, parts), 0, 2);
  }

  private static Value where(Call call) {
    List<Value> inputs = List.of(call.input(0), real(call, 1, 0), real(call, 4, 0));
    return codes(call, call.as("Where", OPSET, inputs), 7, 1);
  }

  /** The bias is in steps of alpha times both scales. With no scale for it, the result is float. */
  private static Value gemm(Call call) {
    int columns = call.attributes().flag("transB", false) ? 0 : 1;
    List<Value> inputs = new ArrayList<>(List.of(real(call, 0, 0), real(call, 3, columns)));
    if (call.hasInput(6)) {
      Value scales = call.step(Op.Binary.Kind.MUL, call.input(1), call.input(4));
      Value step = call.step(Op.Binary.Kind.MUL, scales, call.attributes().real("alpha", 1));
      inputs.add(
          call.step(Op.Binary.Kind.MUL, call.cast(call.input(6), ElementType.FLOAT32), step));
    }
    Value product = call.as("Gemm", OPSET, inputs);
    return call.hasInput(7) ? codes(call, product, 7, 0) : product;
  }

  /** Applies an operator that wants the channels first, wherever the node has them. */
  private static Value inLayout(Call call, Value x, UnaryOperator<Value> operator) {
    if (!call.attributes().flag("channels_last", false) || x.type().rank() < 3) {
      return operator.apply(x);
    }
    List<Integer> toFirst = new ArrayList<>(IntStream.range(0, x.type().rank()).boxed().toList());
    List<Integer> toLast = new ArrayList<>(toFirst);
    toFirst.add(1, toFirst.removeLast());
    toLast.add(toLast.remove(/* index */ 1));
    Value result = operator.apply(call.step(new Op.Transpose(toFirst), x));
    return call.step(new Op.Transpose(toLast), result);
  }

  /** The inputs, without optional ones that are left out at the end. */
  private static List<Value> given(Call call) {
    return IntStream.range(0, call.inputCount())
        .takeWhile(call::hasInput)
        .mapToObj(call::input)
        .toList();
  }

  /** Dequantizes an input that its scale and its zero point follow. */
  private static Value real(Call call, int input, int axis) {
    return call.step(
        new Op.Dequantize(axis),
        call.input(input),
        call.input(input + 1),
        zeroPoint(call, input + 2, input));
  }

  /** Quantizes by a scale and the zero point that follows it. */
  private static Value codes(Call call, Value result, int scale, int typedLike) {
    return call.step(
        new Op.Quantize(0), result, call.input(scale), zeroPoint(call, scale + 1, typedLike));
  }

  private static Value zeroPoint(Call call, int input, int typedLike) {
    return call.hasInput(input) ? call.input(input) : call.like(call.input(typedLike), 0);
  }
}
