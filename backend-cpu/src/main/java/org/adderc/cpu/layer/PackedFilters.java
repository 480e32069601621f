package org.adderc.cpu.layer;

import org.adderc.core.Tensor;
import org.adderc.cpu.kernel.Aligned;
import org.adderc.cpu.kernel.Span;
import org.adderc.ir.index.Strides;

/** A layer's weights in the order that tiles read them. Rows past a block's end are zero. */
final class PackedFilters {
  /** Everything but the weights that the packing depends on. */
  record Layout(Encoding encoding, int groups, int terms, Blocking blocking) {}

  private final float[] words;
  private final double[] constants;
  private final int depth;
  private final int groupSize;

  PackedFilters(Tensor weights, Layout layout) {
    Blocking blocking = layout.blocking();
    int taps = Strides.size(weights.shape(), 2, weights.rank());
    int groupRows = weights.dimension(0) / layout.groups();
    depth = blocking.depth();
    groupSize = Math.multiplyExact(blocking.height(), depth);
    words = new float[Math.addExact(Aligned.START, Math.multiplyExact(layout.groups(), groupSize))];
    constants = new double[weights.dimension(0)];

    float[] rowWords = new float[depth];
    for (int group = 0; group < layout.groups(); group++) {
      for (Blocking.Block block : blocking.blocks()) {
        int first = group * groupRows + block.filters().start() * layout.terms();
        int count = block.filters().size() * layout.terms();
        for (Span tile : block.tiles()) {
          for (int row = tile.start(); row < Math.min(tile.end(), count); row++) {
            constants[first + row] = layout.encoding().encode(weights, first + row, taps, rowWords);
            for (Span steps : blocking.depths()) {
              int to = start(group, block, steps, tile) + row - tile.start();
              spread(rowWords, steps, to, tile.size());
            }
          }
        }
      }
    }
  }

  private void spread(float[] rowWords, Span steps, int to, int distance) {
    for (int step = 0; step < steps.size(); step++) {
      words[to + step * distance] = rowWords[steps.start() + step];
    }
  }

  float[] words() {
    return words;
  }

  /** Where a block of one group starts in {@link #words}. */
  int start(int group, Blocking.Block block) {
    return Aligned.START + group * groupSize + block.firstRow() * depth;
  }

  /** Where some steps of one of its tiles start. */
  int start(int group, Blocking.Block block, Span steps, Span tile) {
    return start(group, block) + block.height() * steps.start() + tile.start() * steps.size();
  }

  /** What {@link Encoding#encode} returned for a row of the weights. */
  double constant(int row) {
    return constants[row];
  }
}
