package org.adderc.ir.infer;

import java.util.ArrayList;
import java.util.List;
import org.adderc.core.ElementType;
import org.adderc.ir.op.Op;

/** The types of the operators that take points or boxes. */
final class RegionTypes {
  private static final Term BOX = Term.of(4);

  private RegionTypes() {}

  static Facts gridSample(Operands in) {
    Facts x = in.floats(0);
    in.require(x.rank() >= 3, "its input must have at least 3 axes");
    Facts grid = in.typed(1, "grid", ElementType.FLOAT32, x.rank());
    in.same(
        grid.dims().getLast(),
        Term.of(x.rank() - 2),
        "the numbers of a point's coordinates and of its input's spatial axes");
    List<Term> dims = new ArrayList<>();
    dims.add(in.same(x.dim(0), grid.dim(0), "the batches of its input and of its grid"));
    dims.add(x.dim(1));
    dims.addAll(grid.dims().subList(1, x.rank() - 1));
    return x.withDims(dims);
  }

  static Facts roiAlign(Op.RoiAlign op, Operands in) {
    Facts x = in.typed(0, "input", ElementType.FLOAT32, 4);
    Facts regions = in.typed(1, "regions", ElementType.FLOAT32, 2);
    Facts samples = in.typed(2, "batch indices", ElementType.INT64, 1);
    in.require(!regions.dim(1).contradicts(BOX), "a region must have 4 coordinates");
    in.require(op.samples() >= 0, "its sampling ratio must not be negative");
    Term count =
        in.same(
            regions.dim(0),
            samples.dim(0),
            "the numbers of its regions and of their batch indices");
    return x.withDims(List.of(count, x.dim(1), Term.of(op.height()), Term.of(op.width())));
  }

  static Facts nonMaxSuppression(Op.NonMaxSuppression op, Operands in) {
    in.count(op.hasLowestScore() ? 5 : 4);
    Facts boxes = in.typed(0, "boxes", ElementType.FLOAT32, 3);
    Facts scores = in.typed(1, "scores", ElementType.FLOAT32, 3);
    in.require(!boxes.dim(2).contradicts(BOX), "a box must have 4 coordinates");
    in.same(boxes.dim(0), scores.dim(0), "the batches of its boxes and of its scores");
    in.same(boxes.dim(1), scores.dim(2), "the numbers of its boxes and of a class's scores");
    in.typed(2, "limit", ElementType.INT64, 0);
    for (int index = 3; index < in.all().size(); index++) {
      in.typed(index, "threshold", ElementType.FLOAT32, 0);
    }
    return Facts.of(ElementType.INT64, List.of(Term.UNKNOWN, Term.of(3)));
  }
}
