package org.adderc.convert.fit;

/** Small patch matrices, written out by hand. */
final class Patches {
  private Patches() {}

  static PatchMatrix of(float[]... rows) {
    PatchMatrix matrix = new PatchMatrix(rows.length, rows[0].length);
    for (int row = 0; row < rows.length; row++) {
      System.arraycopy(rows[row], 0, matrix.values(0), row * rows[row].length, rows[row].length);
    }
    return matrix;
  }
}
