package org.adderc.ir.kernel.layer;

import java.util.List;
import org.adderc.ir.kernel.Code;
import org.adderc.ir.kernel.Expr;
import org.adderc.ir.kernel.Expr.Variable;
import org.adderc.ir.kernel.Invocation;
import org.adderc.ir.kernel.Target;

/**
 * A layer with one work-item for each output. Its loops have fixed trip counts and step their
 * addresses by addition, so that an adder layer's loops synthesise without a multiplier.
 */
final class DirectLayer {
  private final LayerShape shape;
  private final Metric metric;
  private final Code code;
  private final LayerArrays arrays;

  /** Where neighbouring work-items differ in their filter, neighbouring weights should too. */
  private final int blockFilters;

  DirectLayer(LayerShape shape, Target target) {
    this.shape = shape;
    metric = Metric.of(shape.op().layer());
    code = new Code(target);
    arrays = new LayerArrays(code, shape.op());
    blockFilters = shape.plane().outputs() == 1 ? shape.groupFilters() : 1;
  }

  LayerKernel write() {
    String summary = "%s, %s: one output per work-item.".formatted(metric.title(), shape.text());
    Invocation invocation =
        code.forEachIndex(metric.kind(), summary, shape.columns() * shape.filters(), this::output);
    return new LayerKernel(
        invocation,
        new Packing(shape.groups(), blockFilters, shape.terms(), shape.depth(), metric.padding()));
  }

  private void output(Expr index) {
    int width = shape.horizontal().output();
    Expr filter = code.let("filter", index.over(shape.plane().outputs()).modulo(shape.filters()));
    Expr sample = code.let("sample", index.over(shape.plane().outputs() * shape.filters()));
    Expr top = code.let("top", shape.vertical().origin(index.over(width)));
    Expr left = code.let("left", shape.horizontal().origin(index));
    Expr group = shape.groups() == 1 ? Expr.of(0) : filter.over(shape.groupFilters());
    Expr firstChannel = sample.times(shape.channels()).plus(group.times(shape.groupChannels()));
    Expr corner = top.times(shape.horizontal().input()).plus(left);
    Expr block = filter.over(blockFilters).times(blockFilters * shape.terms() * shape.depth());

    Variable source =
        code.variable("source", firstChannel.times(shape.plane().inputs()).plus(corner));
    Variable weight = code.variable("weight", block.plus(filter.modulo(blockFilters)));
    Variable sum = code.variable("sum", metric.zero());
    List<Expr> totals =
        TermLoop.write(
            code, shape.op().layer(), List.of(sum), _ -> addTerm(sum, source, weight, top, left));
    arrays.store(code.variable("result", Expr.real(0)), totals.getFirst(), filter, index);
  }

  /** Leaves the weight at the next term's first, and the source where that term needs it. */
  private void addTerm(Variable sum, Variable source, Variable weight, Expr top, Expr left) {
    code.loop(
        "channel",
        Expr.of(shape.groupChannels()),
        _ -> {
          addWindow(sum, source, weight, top, left);
          code.add(source, Expr.of(shape.plane().inputs()));
        });
    if (shape.terms() > 1) {
      code.set(source, source.minus(shape.groupChannels() * shape.plane().inputs()));
    }
  }

  private void addWindow(Variable sum, Expr source, Variable weight, Expr top, Expr left) {
    if (shape.taps() == 1) {
      addTap(sum, source, weight, top, left);
      return;
    }
    Extent vertical = shape.vertical();
    Extent horizontal = shape.horizontal();
    Variable line = code.variable("line", source);
    vertical.forEachTap(
        code,
        "dy",
        dy -> {
          horizontal.forEachTap(
              code, "dx", dx -> addTap(sum, line.plus(dx), weight, top.plus(dy), left.plus(dx)));
          code.add(line, Expr.of(vertical.axis().dilation() * horizontal.input()));
        });
  }

  private void addTap(Variable sum, Expr source, Variable weight, Expr row, Expr column) {
    Expr input = code.let("value", arrays.input(source, shape.plane().margins(row, column)));
    code.add(sum, metric.term(input, arrays.weight(weight)));
    code.add(weight, Expr.of(blockFilters));
  }
}
