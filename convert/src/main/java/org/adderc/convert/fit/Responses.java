package org.adderc.convert.fit;

import java.util.List;
import org.adderc.cpu.matrix.Matrix;
import org.adderc.cpu.matrix.MatrixProduct;

/**
 * What each input adds to a filter's distance at each of its levels: |x − level|, less its mean.
 *
 * <p>There are too many responses to store, so they are made anew for one block of inputs and one
 * chunk of patches at a time. What is kept is the covariance of the responses within each block.
 * The lowest level's response is the centred input itself.
 */
final class Responses {
  private final PatchMatrix inputs;
  private final Levels levels;
  private final int blockSize;
  private final List<Span> blocks;
  private final float[][][] covariances;

  /** A worker's room for one block and one chunk. */
  static final class Scratch {
    final float[][] inputs;
    final float[] row;
    final float[] responses;

    private Scratch(int blockSize, int width) {
      inputs = new float[blockSize][width];
      row = new float[width];
      responses = new float[blockSize * Levels.COUNT * width];
    }
  }

  Responses(PatchMatrix inputs, int blockSize, Tasks tasks) {
    this.inputs = inputs;
    this.levels = new Levels(inputs, tasks);
    this.blockSize = blockSize;
    this.blocks = Span.upTo(inputs.rows()).split(blockSize);
    this.covariances = new float[blocks.size()][][];
    Scratch[] scratch = newScratch(tasks);
    tasks.forEach(
        blocks.size(),
        (worker, block) -> covariances[block] = covariance(blocks.get(block), scratch[worker]));
  }

  Levels levels() {
    return levels;
  }

  List<Span> blocks() {
    return blocks;
  }

  Scratch[] newScratch(Tasks tasks) {
    Scratch[] scratch = new Scratch[tasks.workers()];
    for (int worker = 0; worker < scratch.length; worker++) {
      scratch[worker] = new Scratch(blockSize, inputs.width(0));
    }
    return scratch;
  }

  /** Where an input's first level is among the responses of its block. */
  int firstIndex(int input) {
    return input % blockSize * Levels.COUNT;
  }

  /** The covariances of one response with every response of its block. */
  float[] covariances(int input, int level) {
    return covariances[input / blockSize][firstIndex(input) + level];
  }

  float variance(int input, int level) {
    return covariances(input, level)[firstIndex(input) + level];
  }

  /** The covariance of a response with its input: positive for low levels, negative for high. */
  float covarianceWithInput(int input, int level) {
    return covariances(input, 0)[firstIndex(input) + level];
  }

  /** Copies a block's inputs at a chunk's patches to the scratch. */
  void readInputs(Span block, int chunk, Scratch scratch) {
    for (int input = block.start(); input < block.end(); input++) {
      inputs.read(chunk, input, scratch.inputs[input - block.start()]);
    }
  }

  /** A block's responses at a chunk's patches, as responses × patches, held in the scratch. */
  Matrix compute(Span block, int chunk, Scratch scratch) {
    int width = inputs.width(chunk);
    readInputs(block, chunk, scratch);
    for (int input = block.start(); input < block.end(); input++) {
      float[] x = scratch.inputs[input - block.start()];
      for (int level = 0; level < Levels.COUNT; level++) {
        float mean = levels.meanDistance(input, level);
        Rows.distances(scratch.row, x, levels.value(input, level), mean, width);
        int at = (firstIndex(input) + level) * width;
        System.arraycopy(scratch.row, 0, scratch.responses, at, width);
      }
    }
    return new Matrix(scratch.responses, 0, block.size() * Levels.COUNT, width, width, 1);
  }

  private float[][] covariance(Span block, Scratch scratch) {
    int size = block.size() * Levels.COUNT;
    float[] sums = new float[size * size];
    for (int chunk = 0; chunk < inputs.chunks(); chunk++) {
      int width = inputs.width(chunk);
      MatrixProduct.multiplyAdd(
          compute(block, chunk, scratch),
          new Matrix(scratch.responses, 0, width, size, 1, width),
          new Matrix(sums, 0, size, size, size, 1));
    }
    Rows.multiply(sums, 1f / inputs.patches());
    float[][] rows = new float[size][size];
    for (int row = 0; row < size; row++) {
      System.arraycopy(sums, row * size, rows[row], 0, size);
    }
    return rows;
  }
}
