package org.adderc.convert.fit;

import org.adderc.cpu.matrix.Matrix;

/**
 * The weights of one group of a layer, filters × terms × inputs, as a window on the layer's array.
 * Until a filter's adder weights are known, its first term holds its linear ones.
 */
final class Weights {
  private final float[] values;
  private final int offset;
  private final int filterSize;
  private final int inputs;

  Weights(float[] values, int firstFilter, int terms, int inputs) {
    this.values = values;
    this.filterSize = terms * inputs;
    this.offset = firstFilter * filterSize;
    this.inputs = inputs;
  }

  static Weights zeros(int filters, int inputs) {
    return new Weights(new float[filters * inputs], 0, 1, inputs);
  }

  /** A linear weight. */
  float get(int filter, int input) {
    return values[offset + filter * filterSize + input];
  }

  void set(int filter, int term, int input, float value) {
    values[offset + filter * filterSize + term * inputs + input] = value;
  }

  /** The linear weights of some filters. */
  Matrix view(Span filters) {
    int first = offset + filters.start() * filterSize;
    return new Matrix(values, first, filters.size(), inputs, filterSize, 1);
  }
}
