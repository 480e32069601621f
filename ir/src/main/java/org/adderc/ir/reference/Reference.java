package org.adderc.ir.reference;

import java.util.Arrays;
import java.util.List;
import org.adderc.core.ElementType;
import org.adderc.core.InvalidModelException;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Finish;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.Limits;
import org.adderc.ir.type.TensorType;

/** Evaluates one node. Sums are taken in double, and rounded once. */
public final class Reference {
  private Reference() {}

  /**
   * Returns a node's result for these operands, whose shapes settle any dynamic dimension. The
   * result of a view shares its operand's array; any other is new.
   *
   * @throws InvalidModelException if the operands do not fit, or the result is beyond the limits
   */
  public static Tensor evaluate(Node node, List<Tensor> operands) {
    List<Constant> constants = operands.stream().map(tensor -> new Constant("", tensor)).toList();
    TensorType type = node.withOperands(constants).type();
    if (node.op() instanceof Op.NonMaxSuppression suppression) {
      return BoxSuppression.select(suppression, describe(node), operands);
    }
    if (!type.isStatic()) {
      throw new InvalidModelException(describe(node) + ": its operands give it no shape");
    }
    if (node.op() instanceof Op.View) {
      return operands.getFirst().reshape(type.shape());
    }
    Tensor result = Limits.allocate("the result of " + describe(node), type);
    evaluateInto(node, operands, result);
    return result;
  }

  /** Overwrites a tensor of the result's type, which shares no array with the operands. */
  public static void evaluateInto(Node node, List<Tensor> operands, Tensor result) {
    try {
      if (result.size() > 0) {
        compute(node.op(), operands, result);
      }
    } catch (ArithmeticException e) {
      throw new InvalidModelException(describe(node) + ": " + e.getMessage(), e);
    }
  }

  private static void compute(Op op, List<Tensor> in, Tensor out) {
    Tensor x = in.getFirst();
    switch (op) {
      case Op.Layer layer -> Layers.layer(layer, in, out);
      case Op.Fused fused -> fused(fused, in, out);
      case Op.ConvTranspose transpose -> Layers.convTranspose(transpose, in, out);
      case Op.MatMul _ -> Layers.matMul(x, in.get(1), out);
      case Op.BatchNorm norm -> Normalization.batchNorm(norm, in, out);
      case Op.Lrn lrn -> Normalization.lrn(lrn, x, out);
      case Op.Softmax softmax -> Normalization.softmax(softmax, x, out);
      case Op.Pool pool -> Reductions.pool(pool, x, out);
      case Op.Reduce reduce -> Reductions.reduce(reduce, x, out);
      case Op.ArgExtreme extreme -> Reductions.argExtreme(extreme, x, out);
      case Op.ArgSort sort -> Reductions.argSort(sort, x, out);
      case Op.Clamp clamp -> Elementwise.map(x, out, value -> Scalars.clamp(clamp, value));
      case Op.Activation kind -> Elementwise.map(x, out, value -> Scalars.activation(kind, value));
      case Op.Unary unary -> Elementwise.unary(unary.kind(), x, out);
      case Op.Binary binary -> Elementwise.binary(binary.kind(), x, in.get(1), out);
      case Op.Where _ -> Elementwise.where(x, in.get(1), in.get(2), out);
      case Op.Cast _ -> Elementwise.cast(x, out);
      case Op.Quantize(int axis) -> Elementwise.quantize(axis, x, in.get(1), in.get(2), out);
      case Op.Dequantize(int axis) -> Elementwise.dequantize(axis, x, in.get(1), in.get(2), out);
      case Op.Range _ -> Elementwise.range(x, in.get(2), out);
      case Op.View _ -> Elements.copy(x, 0, out, 0, out.size());
      case Op.Transpose transpose -> Movement.transpose(transpose, x, out);
      case Op.Concat(int axis) -> Movement.concat(axis, in, out);
      case Op.Slice slice -> Movement.slice(slice, x, in.get(1), in.get(2), out);
      case Op.Pad pad -> Movement.pad(pad, x, in.get(1), in.get(2), out);
      case Op.Gather(int axis) -> Movement.gather(axis, x, in.get(1), out);
      case Op.Scatter(var update) -> Scattering.scatter(update, x, in.get(1), in.get(2), out);
      case Op.Expand _ -> Movement.expand(x, out);
      case Op.Tile _ -> Movement.tile(x, out);
      case Op.Shape _ -> Arrays.setAll(out.longs(), x::dimension);
      case Op.GridSample sample -> GridSampling.sample(sample, x, in.get(1), out);
      case Op.RoiAlign align -> RegionPooling.align(align, x, in.get(1), in.get(2), out);
      case Op.Recurrent recurrent -> new RecurrentLayer(recurrent, in).run(out);
      case Op.NonMaxSuppression _ ->
          throw new IllegalArgumentException("its result cannot be allocated beforehand");
      case Op.Resize resize -> Resampling.resize(resize.sampling(), x, in.get(1), out);
    }
  }

  private static void fused(Op.Fused fused, List<Tensor> in, Tensor out) {
    Tensor x = Tensor.zeros(ElementType.FLOAT32, out.shape());
    compute(fused.layer(), fused.hasResidual() ? in.subList(0, in.size() - 1) : in, x);
    for (Finish step : fused.steps()) {
      x = finish(step, x, in.getLast());
    }
    Elements.copy(x, 0, out, 0, out.size());
  }

  private static Tensor finish(Finish step, Tensor x, Tensor residual) {
    return switch (step) {
      case Op.Clamp _, Op.Activation _, Op.Unary _ -> applied((Op) step, x);
      case Finish.Residual _ -> applied(new Op.Binary(Op.Binary.Kind.ADD), x, residual);
      case Finish.Gate(Op gate) -> applied(new Op.Binary(Op.Binary.Kind.MUL), x, applied(gate, x));
      case Finish.Quantize(float scale, int zeroPoint) -> {
        Tensor zero = Tensor.zeros(ElementType.UINT8);
        zero.bytes()[0] = (byte) zeroPoint;
        Tensor levels = Tensor.zeros(ElementType.UINT8, x.shape());
        Elementwise.quantize(0, x, Tensor.of(new float[] {scale}), zero, levels);
        yield levels;
      }
    };
  }

  /** For an element-wise operator on floats of one shape. */
  private static Tensor applied(Op op, Tensor... operands) {
    Tensor result = Tensor.zeros(ElementType.FLOAT32, operands[0].shape());
    compute(op, List.of(operands), result);
    return result;
  }

  private static String describe(Node node) {
    return node.op().describe(node.name());
  }
}
