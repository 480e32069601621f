package org.adderc.cpu.kernel;

/**
 * A tile of any shape in plain Java. It sums four columns at a time, to hide each sum's latency.
 */
record ScalarTile(Arithmetic arithmetic, int rows, int columns) implements Tile {
  @Override
  public void run(float[] scalars, int first, float[] vectors, int origin, Steps steps, Sums sums) {
    int[] offsets = steps.offsets;
    for (int row = 0; row < rows; row++) {
      int target = sums.targetStart + row * sums.targetStride;
      System.arraycopy(
          sums.seed, sums.seedStart + row * sums.seedStride, sums.target, target, columns);
      for (int column = 0; column < columns; column += 4) {
        int x = origin + column;
        int y = target + column;
        switch (arithmetic) {
          case PRODUCT -> product(scalars, first + row, vectors, x, offsets, sums.target, y);
          case MAX_SUM -> maxSum(scalars, first + row, vectors, x, offsets, sums.target, y);
          case PAIRS -> pairs(scalars, first + row, vectors, x, offsets, sums.target, y);
          case QUADS_6, QUADS_5, QUADS_4 ->
              quads(scalars, first + row, vectors, x, offsets, sums.target, y);
        }
      }
    }
  }

  private void product(
      float[] w, int first, float[] x, int origin, int[] offsets, float[] y, int to) {
    float sum0 = y[to];
    float sum1 = y[to + 1];
    float sum2 = y[to + 2];
    float sum3 = y[to + 3];
    for (int k = 0; offsets[k] >= 0; k++) {
      int at = origin + offsets[k];
      float weight = w[first + k * rows];
      sum0 = Machine.fma(x[at], weight, sum0);
      sum1 = Machine.fma(x[at + 1], weight, sum1);
      sum2 = Machine.fma(x[at + 2], weight, sum2);
      sum3 = Machine.fma(x[at + 3], weight, sum3);
    }
    store(y, to, sum0, sum1, sum2, sum3);
  }

  private void maxSum(
      float[] w, int first, float[] x, int origin, int[] offsets, float[] y, int to) {
    float sum0 = y[to];
    float sum1 = y[to + 1];
    float sum2 = y[to + 2];
    float sum3 = y[to + 3];
    for (int k = 0; offsets[k] >= 0; k++) {
      int at = origin + offsets[k];
      int weight = Float.floatToRawIntBits(w[first + k * rows]);
      sum0 += maxOfBits(x[at], weight);
      sum1 += maxOfBits(x[at + 1], weight);
      sum2 += maxOfBits(x[at + 2], weight);
      sum3 += maxOfBits(x[at + 3], weight);
    }
    store(y, to, sum0, sum1, sum2, sum3);
  }

  private void pairs(
      float[] w, int first, float[] x, int origin, int[] offsets, float[] y, int to) {
    int sum0 = 0;
    int sum1 = 0;
    int sum2 = 0;
    int sum3 = 0;
    for (int k = 0; offsets[k] >= 0; k++) {
      int at = origin + offsets[k];
      int weight = Words.bits(w[first + k * rows]);
      sum0 += Words.sumOfLargerHalves(Words.bits(x[at]), weight);
      sum1 += Words.sumOfLargerHalves(Words.bits(x[at + 1]), weight);
      sum2 += Words.sumOfLargerHalves(Words.bits(x[at + 2]), weight);
      sum3 += Words.sumOfLargerHalves(Words.bits(x[at + 3]), weight);
    }
    addTwice(y, to, sum0, sum1, sum2, sum3);
  }

  private void quads(
      float[] w, int first, float[] x, int origin, int[] offsets, float[] y, int to) {
    int sum0 = 0;
    int sum1 = 0;
    int sum2 = 0;
    int sum3 = 0;
    for (int k = 0; offsets[k] >= 0; k++) {
      int at = origin + offsets[k];
      int weight = Words.bits(w[first + k * rows]);
      sum0 += Words.sumOfLargerBytes(Words.bits(x[at]), weight);
      sum1 += Words.sumOfLargerBytes(Words.bits(x[at + 1]), weight);
      sum2 += Words.sumOfLargerBytes(Words.bits(x[at + 2]), weight);
      sum3 += Words.sumOfLargerBytes(Words.bits(x[at + 3]), weight);
    }
    addTwice(y, to, sum0, sum1, sum2, sum3);
  }

  private static float maxOfBits(float x, int weight) {
    return Float.intBitsToFloat(Math.max(Float.floatToRawIntBits(x), weight));
  }

  private static void addTwice(float[] y, int to, int sum0, int sum1, int sum2, int sum3) {
    y[to] = Words.of(Words.bits(y[to]) + 2 * sum0);
    y[to + 1] = Words.of(Words.bits(y[to + 1]) + 2 * sum1);
    y[to + 2] = Words.of(Words.bits(y[to + 2]) + 2 * sum2);
    y[to + 3] = Words.of(Words.bits(y[to + 3]) + 2 * sum3);
  }

  private static void store(float[] y, int to, float sum0, float sum1, float sum2, float sum3) {
    y[to] = sum0;
    y[to + 1] = sum1;
    y[to + 2] = sum2;
    y[to + 3] = sum3;
  }
}
