package org.adderc.ir.kernel.layer;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.adderc.ir.kernel.Code;
import org.adderc.ir.kernel.Expr;
import org.adderc.ir.kernel.Expr.Variable;
import org.adderc.ir.kernel.Type;
import org.adderc.ir.op.Op;

/** Runs a kernel's summation once for each term of its layer, and weighs the sums by the ratios. */
final class TermLoop {
  private TermLoop() {}

  /**
   * Returns the totals, which for one term are the sums themselves.
   *
   * @param sums declared, and zero
   * @param summation adds up the term of a number
   */
  static List<Expr> write(
      Code code, Op.Layer layer, List<Variable> sums, Consumer<Expr> summation) {
    if (layer.terms() == 1) {
      summation.accept(Expr.of(0));
      return List.copyOf(sums);
    }
    List<Variable> totals = new ArrayList<>();
    for (Variable sum : sums) {
      totals.add(code.variable(sum.name().replace("sum", "total"), Expr.real(0)));
    }
    code.loop(
        "term",
        Expr.of(layer.terms()),
        term -> {
          summation.accept(term);
          for (int index = 0; index < sums.size(); index++) {
            // Horner's rule, with an addition for the factor 2, so that no loop multiplies.
            Variable total = totals.get(index);
            code.set(total, sums.get(index).as(Type.FLOAT).minus(total.plus(total)));
            code.set(sums.get(index), Metric.of(layer).zero());
          }
        });
    Expr lastRatio = Expr.real(Op.AdderConv.ratio(layer.terms() - 1));
    return totals.stream().map(total -> total.times(lastRatio)).toList();
  }
}
