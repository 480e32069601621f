package org.adderc.convert.fit;

import java.util.List;
import org.adderc.cpu.matrix.Matrix;

/**
 * Values at sampled patches: a row for each input or filter, and a column for each patch. Columns
 * are stored in chunks, each of which is a task's share of the work and fits in a core's cache.
 */
final class PatchMatrix {
  /** Whole vectors, but not a power of two, which would map every row to the same cache sets. */
  static final int CHUNK = 1008;

  private final int rows;
  private final int patches;
  private final List<Span> columns;
  private final float[][] chunks;

  PatchMatrix(int rows, int patches) {
    this.rows = rows;
    this.patches = patches;
    this.columns = Span.upTo(patches).split(CHUNK);
    this.chunks =
        columns.stream()
            .map(span -> new float[Math.multiplyExact(rows, span.size())])
            .toArray(float[][]::new);
  }

  int rows() {
    return rows;
  }

  int patches() {
    return patches;
  }

  int chunks() {
    return chunks.length;
  }

  /** The patches that a chunk holds. */
  Span columns(int chunk) {
    return columns.get(chunk);
  }

  /** The number of patches in a chunk. The first chunk is never narrower than another. */
  int width(int chunk) {
    return columns(chunk).size();
  }

  /** A chunk's values, row after row. */
  float[] values(int chunk) {
    return chunks[chunk];
  }

  float get(int row, int patch) {
    int chunk = patch / CHUNK;
    return chunks[chunk][row * width(chunk) + patch % CHUNK];
  }

  /**
   * Copies one row of a chunk out. The JIT vectorises a loop over several arrays only when all have
   * the same index, so element-wise work is done on such copies.
   */
  void read(int chunk, int row, float[] into) {
    System.arraycopy(chunks[chunk], row * width(chunk), into, 0, width(chunk));
  }

  void write(int chunk, int row, float[] from) {
    System.arraycopy(from, 0, chunks[chunk], row * width(chunk), width(chunk));
  }

  /** Some rows of a chunk, as rows × patches. */
  Matrix view(int chunk, Span someRows) {
    int width = width(chunk);
    return new Matrix(chunks[chunk], someRows.start() * width, someRows.size(), width, width, 1);
  }

  /** Some rows of a chunk, as patches × rows. */
  Matrix transposedView(int chunk, Span someRows) {
    int width = width(chunk);
    return new Matrix(chunks[chunk], someRows.start() * width, width, someRows.size(), 1, width);
  }

  /** The mean, over the patches, of the product of one of these rows and the same row of others. */
  double meanProduct(PatchMatrix others, int row) {
    double sum = 0;
    for (int chunk = 0; chunk < chunks.length; chunk++) {
      float[] left = chunks[chunk];
      float[] right = others.chunks[chunk];
      for (int at = row * width(chunk), end = at + width(chunk); at < end; at++) {
        sum += (double) left[at] * right[at];
      }
    }
    return sum / patches;
  }

  /** Subtracts a row's mean from it, and returns that mean. */
  float centre(int row) {
    double sum = 0;
    for (int chunk = 0; chunk < chunks.length; chunk++) {
      float[] values = chunks[chunk];
      for (int at = row * width(chunk), end = at + width(chunk); at < end; at++) {
        sum += values[at];
      }
    }
    float mean = (float) (sum / patches);
    for (int chunk = 0; chunk < chunks.length; chunk++) {
      float[] values = chunks[chunk];
      for (int at = row * width(chunk), end = at + width(chunk); at < end; at++) {
        values[at] -= mean;
      }
    }
    return mean;
  }

  /** Adds a multiple of the same row of others to one of these rows. */
  void addMultiple(int row, float factor, PatchMatrix others) {
    for (int chunk = 0; chunk < chunks.length; chunk++) {
      float[] values = chunks[chunk];
      float[] added = others.chunks[chunk];
      for (int at = row * width(chunk), end = at + width(chunk); at < end; at++) {
        values[at] += factor * added[at];
      }
    }
  }
}
