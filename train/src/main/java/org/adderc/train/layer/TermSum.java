package org.adderc.train.layer;

import java.util.Arrays;
import org.adderc.cpu.train.LayerShape;
import org.adderc.ir.op.Op;

/**
 * Passes between a layer's sums and the rows of its kernel, which takes each term for a filter. The
 * terms keep their ratios, so a sum's gradient reaches each term times that term's ratio.
 */
final class TermSum {
  private final int terms;
  private final int plane;
  private final int filters;
  private final TermScratch scratch;

  /** The shape is the kernel's, with a row for each term. */
  TermSum(LayerShape shape, int terms, TermScratch scratch) {
    this.terms = terms;
    this.plane = shape.outputHeight() * shape.outputWidth();
    this.filters = shape.filters() / terms;
    this.scratch = scratch;
    if (terms > 1) {
      scratch.reserve(shape.outputSize());
    }
  }

  /** Where the kernel writes, on the way to these sums. */
  float[] rowsFor(int shard, float[] sums) {
    return terms == 1 ? sums : scratch.values(shard);
  }

  /** Sets the sums from what the kernel wrote. */
  void gather(int shard, int images, float[] sums) {
    if (terms == 1) {
      return;
    }
    float[] rows = scratch.values(shard);
    Arrays.fill(sums, 0);
    for (int row = 0; row < images * filters * terms; row++) {
      float ratio = Op.AdderConv.ratio(row % terms);
      int from = row * plane;
      int to = row / terms * plane;
      for (int i = 0; i < plane; i++) {
        sums[to + i] += ratio * rows[from + i];
      }
    }
  }

  /** The gradient of the kernel's rows, given that of the sums. */
  float[] spread(int shard, int images, float[] gradient) {
    if (terms == 1) {
      return gradient;
    }
    float[] rows = scratch.values(shard);
    for (int row = 0; row < images * filters * terms; row++) {
      float ratio = Op.AdderConv.ratio(row % terms);
      int from = row / terms * plane;
      int to = row * plane;
      for (int i = 0; i < plane; i++) {
        rows[to + i] = ratio * gradient[from + i];
      }
    }
    return rows;
  }
}
