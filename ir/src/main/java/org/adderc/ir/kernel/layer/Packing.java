package org.adderc.ir.kernel.layer;

import org.adderc.core.Tensor;
import org.adderc.ir.type.Elements;

/**
 * The order in which a kernel reads its weights: group, block of filters, term, depth, filter.
 * Filters and depth are filled up with the padding value, which adds nothing when it meets a padded
 * input.
 */
public record Packing(int groups, int blockFilters, int terms, int paddedDepth, int padding) {
  /** The length of the packed form of so many rows of weights. */
  public int size(int rows) {
    return Math.multiplyExact(groups * blocks(rows) * blockFilters * terms, paddedDepth);
  }

  public Tensor pack(Tensor weights) {
    int rows = weights.dimension(0);
    int groupFilters = rows / terms / groups;
    int depth = weights.size() / rows;
    Tensor packed = Tensor.zeros(weights.type(), size(rows));
    for (int index = 0; padding != 0 && index < packed.size(); index++) {
      Elements.setLong(packed, index, padding);
    }
    for (int row = 0; row < rows; row++) {
      int filter = row / terms;
      int inGroup = filter % groupFilters;
      int block = filter / groupFilters * blocks(rows) + inGroup / blockFilters;
      int first =
          (block * terms + row % terms) * paddedDepth * blockFilters + inGroup % blockFilters;
      for (int k = 0; k < depth; k++) {
        Elements.copy(weights, row * depth + k, packed, first + k * blockFilters);
      }
    }
    return packed;
  }

  private int blocks(int rows) {
    return Math.ceilDiv(rows / terms / groups, blockFilters);
  }
}
