package org.adderc.convert.fit;

import java.util.List;
import org.adderc.cpu.matrix.Matrix;
import org.adderc.passes.quantize.Grid;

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

  /** The number of patches in a chunk. The first chunk is never narrower than another. */
  int width(int chunk) {
    return columns.get(chunk).size();
  }

  /** A chunk's values, row after row. */
  float[] values(int chunk) {
    return chunks[chunk];
  }

  /** A copy of one row. */
  float[] row(int row) {
    float[] values = new float[patches];
    for (int chunk = 0; chunk < chunks.length; chunk++) {
      System.arraycopy(chunks[chunk], row * width(chunk), values, chunk * CHUNK, width(chunk));
    }
    return values;
  }

  /** A copy of some rows, patch after patch. */
  float[] byPatch(Span someRows) {
    float[] values = new float[patches * someRows.size()];
    for (int place = 0; place < someRows.size(); place++) {
      float[] row = row(someRows.start() + place);
      for (int patch = 0; patch < patches; patch++) {
        values[patch * someRows.size() + place] = row[patch];
      }
    }
    return values;
  }

  /** Moves every value to the nearest on a grid. */
  void round(Grid grid, Tasks tasks) {
    tasks.forEach(chunks.length, (_, chunk) -> grid.round(chunks[chunk]));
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

  /** The mean of the squares in a row. */
  double meanSquare(int row) {
    double sum = 0;
    for (int chunk = 0; chunk < chunks.length; chunk++) {
      float[] values = chunks[chunk];
      for (int at = row * width(chunk), end = at + width(chunk); at < end; at++) {
        sum += (double) values[at] * values[at];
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
