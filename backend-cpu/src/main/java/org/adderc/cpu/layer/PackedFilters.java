package org.adderc.cpu.layer;

import java.util.List;
import org.adderc.core.Tensor;
import org.adderc.cpu.kernel.Aligned;
import org.adderc.cpu.kernel.Span;
import org.adderc.ir.index.Strides;
import org.adderc.ir.op.Op;

/**
 * A layer's weights in the order that tiles read them: by group, by span of filters, by term, by
 * step, and by filter within the span. Filters past a group's end are zero.
 */
final class PackedFilters {
  /** Everything but the weights that the packing depends on. */
  record Layout(Encoding encoding, int groups, int terms, List<Span> spans) {}

  private final float[] words;
  private final double[] constants;
  private final int depth;
  private final int terms;
  private final int groupSize;

  PackedFilters(Tensor weights, Layout layout) {
    int taps = Strides.size(weights.shape(), 2, weights.rank());
    terms = layout.terms();
    int filters = weights.dimension(0) / terms / layout.groups();
    depth = layout.encoding().words(weights.dimension(1)) * taps;
    groupSize = Math.multiplyExact(layout.spans().getLast().end() * terms, depth);
    words = new float[Math.addExact(Aligned.START, Math.multiplyExact(layout.groups(), groupSize))];
    constants = new double[layout.groups() * filters];

    float[] filterWords = new float[depth];
    for (int group = 0; group < layout.groups(); group++) {
      for (Span span : layout.spans()) {
        for (int filter = span.start(); filter < Math.min(span.end(), filters); filter++) {
          int index = group * filters + filter;
          for (int term = 0; term < terms; term++) {
            double constant =
                layout.encoding().encode(weights, index * terms + term, taps, filterWords);
            constants[index] += Op.AdderConv.ratio(term) * constant;
            spread(filterWords, start(group, span, term) + filter - span.start(), span.size());
          }
        }
      }
    }
  }

  private void spread(float[] filterWords, int to, int distance) {
    for (int step = 0; step < filterWords.length; step++) {
      words[to + step * distance] = filterWords[step];
    }
  }

  float[] words() {
    return words;
  }

  /** Where one term of a span of a group's filters lies in {@link #words}. */
  int start(int group, Span span, int term) {
    return Aligned.START + group * groupSize + (span.start() * terms + term * span.size()) * depth;
  }

  /** What {@link Encoding#encode} returned for a filter's terms, summed at their ratios. */
  double constant(int filter) {
    return constants[filter];
  }
}
