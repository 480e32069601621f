package org.adderc.convert.quantize;

import java.util.List;
import java.util.stream.Stream;
import org.adderc.convert.fit.Tasks;
import org.adderc.core.Tensor;

/** The least and the greatest of some values and zero. */
record Range(float low, float high) {
  /** Infinities and NaNs are left out: no grid could hold them. */
  static Range of(List<Tensor> batches, Tasks tasks) {
    Range[] ranges = new Range[batches.size()];
    tasks.forEach(ranges.length, (_, batch) -> ranges[batch] = of(batches.get(batch).floats()));
    return Stream.of(ranges).reduce(new Range(0, 0), Range::union);
  }

  private static Range of(float[] values) {
    float low = 0;
    float high = 0;
    for (float value : values) {
      if (value < low && Float.isFinite(value)) {
        low = value;
      } else if (value > high && Float.isFinite(value)) {
        high = value;
      }
    }
    return new Range(low, high);
  }

  private Range union(Range other) {
    return new Range(Math.min(low, other.low), Math.max(high, other.high));
  }

  /** What lies no farther from zero than this share of the farthest value. */
  Range clipped(double share) {
    float bound = (float) (share * Math.max(-low, high));
    return new Range(Math.max(low, -bound), Math.min(high, bound));
  }
}
