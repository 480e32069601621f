package org.adderc.ir.infer;

import java.util.ArrayList;
import java.util.List;
import org.adderc.core.ElementType;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Limits;

/** Infers a node's facts from its operands' alone, so a graph is typed in linear time. */
public final class TypeInference {
  private TypeInference() {}

  /**
   * Returns what is known about an operator's result.
   *
   * @throws InvalidModelException if the operands do not fit the operator
   */
  public static Facts infer(String node, Op op, List<Facts> operands) {
    Operands in = new Operands(node, op, operands);
    Facts result = typeOf(op, in);
    List<Term> dims = checkedDims(in, result.dims());
    return new Facts(result.element(), dims, Contents.of(op, in, result), null);
  }

  private static Facts typeOf(Op op, Operands in) {
    return switch (op) {
      case Op.Layer layer -> LayerTypes.layer(layer, in);
      case Op.Fused fused -> LayerTypes.fused(fused, in);
      case Op.ConvTranspose transpose -> LayerTypes.convTranspose(transpose, in.count(3));
      case Op.MatMul _ -> LayerTypes.matMul(in.count(2));
      case Op.BatchNorm _ -> LayerTypes.batchNorm(in.count(5));
      case Op.Lrn lrn -> LayerTypes.lrn(lrn, in.count(1));
      case Op.Pool pool -> LayerTypes.pool(pool, in.count(1));
      case Op.Reduce reduce -> ArithmeticTypes.reduce(reduce, in.count(1));
      case Op.ArgExtreme extreme -> ArithmeticTypes.argExtreme(extreme, in.count(1));
      case Op.ArgSort sort -> ArithmeticTypes.argSort(sort, in.count(1));
      case Op.Softmax softmax -> ArithmeticTypes.softmax(softmax, in.count(1));
      case Op.Clamp _, Op.Activation _ -> in.count(1).floats(0);
      case Op.Unary unary -> ArithmeticTypes.unary(unary, in.count(1));
      case Op.Binary binary -> ArithmeticTypes.binary(binary, in.count(2));
      case Op.Where _ -> ArithmeticTypes.where(in.count(3));
      case Op.Cast cast -> in.count(1).first().withElement(cast.to());
      case Op.Quantize quantize -> ArithmeticTypes.quantize(quantize, in.count(3));
      case Op.Dequantize dequantize -> ArithmeticTypes.dequantize(dequantize, in.count(3));
      case Op.Range _ -> ArithmeticTypes.range(in.count(3));
      case Op.Reshape reshape -> LayoutTypes.reshape(reshape, in.count(2));
      case Op.Flatten flatten -> LayoutTypes.flatten(flatten, in.count(1));
      case Op.Squeeze squeeze -> LayoutTypes.squeeze(squeeze, in.count(1));
      case Op.Unsqueeze unsqueeze -> LayoutTypes.unsqueeze(unsqueeze, in.count(1));
      case Op.Transpose transpose -> LayoutTypes.transpose(transpose, in.count(1));
      case Op.Concat concat -> LayoutTypes.concat(concat, in);
      case Op.Slice slice -> LayoutTypes.slice(slice, in.count(3));
      case Op.Pad pad -> LayoutTypes.pad(pad, in.count(3));
      case Op.Gather gather -> LayoutTypes.gather(gather, in.count(2));
      case Op.Scatter _ -> LayoutTypes.scatter(in.count(3));
      case Op.Expand _ -> LayoutTypes.expand(in.count(2));
      case Op.Tile _ -> LayoutTypes.tile(in.count(2));
      case Op.Resize resize -> LayoutTypes.resize(resize, in.count(2));
      case Op.GridSample _ -> RegionTypes.gridSample(in.count(2));
      case Op.RoiAlign align -> RegionTypes.roiAlign(align, in.count(3));
      case Op.NonMaxSuppression suppression -> RegionTypes.nonMaxSuppression(suppression, in);
      case Op.Recurrent recurrent -> RecurrentTypes.of(recurrent, in);
      case Op.Shape _ -> Facts.of(ElementType.INT64, List.of(Term.of(in.count(1).first().rank())));
    };
  }

  /**
   * Refuses what no type can hold, and gives each unknown length an identity. The limit on elements
   * is for whoever allocates, since a pass may yet remove a large value.
   */
  private static List<Term> checkedDims(Operands in, List<Term> dims) {
    if (dims.size() > Limits.MAX_RANK) {
      Limits.checkRank("the result of " + in.subject(), dims.size());
    }
    List<Term> checked = new ArrayList<>();
    Term elements = Term.ONE;
    for (Term dim : dims) {
      if (dim.isConstant()) {
        in.require(dim.value() >= 0, "its result would have an axis of length %s", dim);
        elements = elements.times(Term.of(Math.max(1, dim.value())));
        boolean fits = dim.value() <= Integer.MAX_VALUE && elements.isKnown();
        in.require(fits, "its result, of shape %s, is beyond the limit on a tensor's size", dims);
      }
      checked.add(dim.isNonNegative() ? dim : Term.length(new Object()));
    }
    return checked;
  }
}
