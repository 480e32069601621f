package org.adderc.ir.infer;

import java.util.ArrayList;
import java.util.List;
import org.adderc.core.ElementType;
import org.adderc.ir.op.Finish;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.type.Limits;

/** The types of layers, pooling and normalisation. */
final class LayerTypes {
  private LayerTypes() {}

  static Facts layer(Op.Layer layer, Operands in) {
    in.count(layer instanceof Op.Conv ? 3 : 4);
    ElementType element = ElementType.FLOAT32;
    if (layer instanceof Op.IntegerAdderConv integer) {
      element = ElementType.UINT8;
      int zero = integer.zeroPoint();
      in.require(zero >= 0 && zero <= 255, "its zero point, %s, is not a uint8", zero);
    }
    Window window = layer.window();
    Facts x = in.typed(0, "input", element, window.rank() + 2);
    Facts weights = weights(in, element, window, layer.group());
    Term channels = weights.dim(1).times(Term.of(layer.group()));
    in.same(x.dim(1), channels, "the channels of its input and of its weights");
    Term filters = filters(layer, weights.dim(0), in);
    if (!(layer instanceof Op.Conv)) {
      in.perChannel(2, "scale", filters);
    }
    in.perChannel(in.all().size() - 1, "bias", filters);
    return Facts.of(ElementType.FLOAT32, slide(in, window, filters));
  }

  private static Term filters(Op.Layer layer, Term rows, Operands in) {
    int terms = layer.terms();
    if (terms == 1) {
      return rows;
    }
    int most = Op.AdderConv.MOST_TERMS;
    in.require(terms > 0 && terms <= most, "it must have 1 to %s terms, not %s", most, terms);
    in.require(
        rows.isConstant() && rows.value() % ((long) terms * layer.group()) == 0,
        "%s rows of weights do not divide into %s terms for each filter",
        rows,
        terms);
    return Term.of(rows.value() / terms);
  }

  static Facts fused(Op.Fused fused, Operands in) {
    List<Finish> steps = fused.steps();
    long residuals = steps.stream().filter(Finish.Residual.class::isInstance).count();
    in.require(residuals <= 1, "it adds %s residuals", residuals);
    Facts result = withResidual(fused, in);
    for (Finish step : steps) {
      in.require(result.element() == ElementType.FLOAT32, "a step follows its quantization");
      result = step instanceof Finish.Quantize ? result.withElement(ElementType.UINT8) : result;
    }
    return result;
  }

  private static Facts withResidual(Op.Fused fused, Operands in) {
    if (!fused.hasResidual()) {
      return layer(fused.layer(), in);
    }
    int last = in.all().size() - 1;
    in.require(last >= 0, "it has no residual");
    Facts result = layer(fused.layer(), new Operands(in.node(), fused, in.all().subList(0, last)));
    Facts residual = in.typed(last, "residual", ElementType.FLOAT32, result.rank());
    for (int axis = 0; axis < result.rank(); axis++) {
      in.same(result.dim(axis), residual.dim(axis), "the shapes of its result and its residual");
    }
    return result;
  }

  static Facts convTranspose(Op.ConvTranspose op, Operands in) {
    int rank = op.window().rank();
    Facts x = in.typed(0, "input", ElementType.FLOAT32, rank + 2);
    Facts weights = weights(in, ElementType.FLOAT32, op.window(), op.group());
    in.same(x.dim(1), weights.dim(0), "the channels of its input and of its weights");
    Term filters = weights.dim(1).times(Term.of(op.group()));
    in.perChannel(2, "bias", filters);
    List<Integer> extra = op.outputPadding();
    in.require(extra.size() == rank, "its output padding must have %s entries", rank);
    List<Term> dims = new ArrayList<>(List.of(x.dim(0), filters));
    for (int index = 0; index < rank; index++) {
      int padding = extra.get(index);
      Window.Axis axis = op.window().axis(index);
      boolean valid = padding >= 0 && padding + 2L * axis.extent() <= Limits.MAX_ELEMENTS;
      in.require(valid, "its output padding, %s, or its kernel is out of range", padding);
      Term spread = x.dim(index + 2).times(Term.of(axis.stride()));
      dims.add(spread.plus(Term.of(op.window().transposedGrowth(index, padding))));
    }
    return x.withDims(dims);
  }

  static Facts pool(Op.Pool pool, Operands in) {
    Facts x = pool.kind() == Op.Pool.Kind.MAX ? in.number(0) : in.floats(0);
    in.typed(0, "input", x.element(), pool.window().rank() + 2);
    return x.withDims(slide(in, pool.window(), x.dim(1)));
  }

  static Facts matMul(Operands in) {
    Facts a = in.number(0);
    Facts b = in.typed(1, "second operand", a.element());
    in.require(a.rank() > 0 && b.rank() > 0, "it cannot multiply a scalar");
    int batchA = Math.max(0, a.rank() - 2);
    int batchB = Math.max(0, b.rank() - 2);
    in.same(a.dims().getLast(), b.dim(batchB), "the inner dimensions");
    List<Term> dims = in.broadcast(a.dims().subList(0, batchA), b.dims().subList(0, batchB));
    if (a.rank() > 1) {
      dims.add(a.dim(batchA));
    }
    if (b.rank() > 1) {
      dims.add(b.dims().getLast());
    }
    return a.withDims(dims);
  }

  static Facts batchNorm(Operands in) {
    Facts x = withChannels(in);
    List<String> roles = List.of("scale", "bias", "mean", "variance");
    for (int index = 0; index < roles.size(); index++) {
      in.perChannel(index + 1, roles.get(index), x.dim(1));
    }
    return x;
  }

  static Facts lrn(Op.Lrn lrn, Operands in) {
    in.require(lrn.size() > 0, "its size must be positive, not %s", lrn.size());
    return withChannels(in);
  }

  private static Facts withChannels(Operands in) {
    in.require(in.first().rank() >= 2, "its input needs a batch axis and a channel axis");
    return in.floats(0);
  }

  private static Facts weights(Operands in, ElementType element, Window window, int group) {
    Facts weights = in.typed(1, "weights", element, window.rank() + 2);
    in.require(!window.ceilMode(), "only pooling has a ceil mode");
    in.require(group > 0, "its group count must be positive, not %s", group);
    Term leading = weights.dim(0);
    boolean divides = !leading.isConstant() || leading.value() % group == 0;
    in.require(divides, "%s channels do not divide into %s groups", leading, group);
    for (int index = 0; index < window.rank(); index++) {
      Term kernel = Term.of(window.axis(index).kernel());
      in.same(weights.dim(index + 2), kernel, "the sizes of its weights and of its kernel");
    }
    return weights;
  }

  /** The shape that a window leaves of the first operand. */
  private static List<Term> slide(Operands in, Window window, Term channels) {
    List<Term> dims = new ArrayList<>(List.of(in.first().dim(0), channels));
    double taps = 1;
    for (int index = 0; index < window.rank(); index++) {
      Term length = in.first().dim(index + 2);
      Window.Axis axis = window.axis(index);
      taps *= axis.kernel();
      long span = (long) axis.extent() + axis.padBegin() + axis.padEnd();
      long reach = span + (length.isConstant() ? length.value() : 0);
      boolean fits = taps <= Limits.MAX_ELEMENTS && reach <= Limits.MAX_ELEMENTS;
      in.require(fits, "its window or its input is beyond the limit on a tensor's size");
      if (length.isConstant()) {
        int outputs = window.outputSize(index, (int) length.value());
        in.require(
            outputs > 0,
            "its window of %s does not fit an axis of %s; give a larger input",
            axis.extent(),
            length);
        dims.add(Term.of(outputs));
      } else {
        dims.add(window.keepsLength(index) ? length : Term.UNKNOWN);
      }
    }
    return dims;
  }
}
