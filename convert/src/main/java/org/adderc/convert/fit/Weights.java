package org.adderc.convert.fit;

import org.adderc.cpu.matrix.Matrix;

/** The weights of one group of a layer, filters × inputs, as a window on the layer's array. */
final class Weights {
  private final float[] values;
  private final int offset;
  private final int inputs;

  Weights(float[] values, int firstFilter, int inputs) {
    this.values = values;
    this.offset = firstFilter * inputs;
    this.inputs = inputs;
  }

  static Weights zeros(int filters, int inputs) {
    return new Weights(new float[filters * inputs], 0, inputs);
  }

  float get(int filter, int input) {
    return values[offset + filter * inputs + input];
  }

  void set(int filter, int input, float value) {
    values[offset + filter * inputs + input] = value;
  }

  Matrix view(Span filters) {
    return new Matrix(values, offset + filters.start() * inputs, filters.size(), inputs, inputs, 1);
  }
}
