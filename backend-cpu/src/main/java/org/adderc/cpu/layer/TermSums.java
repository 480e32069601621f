package org.adderc.cpu.layer;

import org.adderc.cpu.kernel.Arithmetic;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Steps;
import org.adderc.cpu.kernel.TileStrip;
import org.adderc.cpu.step.Scratch;
import org.adderc.ir.op.Op;
import org.jspecify.annotations.Nullable;

/** Keeps a block of sums for each of a layer's terms, and adds them up at their ratios. */
final class TermSums {
  private final int blockSize;
  private final float[] ratios;
  private final Steps[] steps;
  private final @Nullable TileStrip strip;

  TermSums(int terms, int blockSize, KernelSet kernels) {
    this.blockSize = blockSize;
    ratios = new float[terms];
    for (int term = 0; term < terms; term++) {
      ratios[term] = Op.AdderConv.ratio(term);
    }
    steps = Steps.blocks(terms - 1, blockSize);
    strip = terms > 1 ? TileStrip.ofRow(kernels, Arithmetic.PRODUCT, blockSize) : null;
  }

  int size() {
    return ratios.length * blockSize;
  }

  int offset(int term) {
    return term * blockSize;
  }

  /** Leaves the total in the first term's block, which lies at {@code start}. */
  void combine(Scratch scratch, int start) {
    if (strip != null) {
      float[] values = scratch.values();
      scratch.sums().into(values, start, 0).continued();
      strip.run(ratios, 1, values, start + blockSize, steps, scratch.sums());
    }
  }
}
