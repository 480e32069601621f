package org.adderc.data.decode;

import java.awt.image.BufferedImage;
import java.awt.image.WritableRaster;
import java.util.Arrays;

/**
 * Where an animation's first frame lies. A frame that reaches beyond the canvas enlarges it.
 *
 * @param fill the samples around the frame: an index into its palette, or 0 for black
 */
record Canvas(int width, int height, int left, int top, int fill) {
  /** For an image that is its own canvas. */
  static final Canvas NONE = new Canvas(0, 0, 0, 0, 0);

  int widthAround(int frameWidth) {
    return Math.max(width, left + frameWidth);
  }

  int heightAround(int frameHeight) {
    return Math.max(height, top + frameHeight);
  }

  BufferedImage around(BufferedImage frame) {
    int columns = widthAround(frame.getWidth());
    int rows = heightAround(frame.getHeight());
    if (columns == frame.getWidth() && rows == frame.getHeight()) {
      return frame;
    }
    WritableRaster whole = frame.getRaster().createCompatibleWritableRaster(columns, rows);
    int[] row = new int[columns * whole.getNumBands()];
    Arrays.fill(row, fill);
    for (int y = 0; y < rows; y++) {
      whole.setPixels(0, y, columns, 1, row);
    }
    for (int y = 0; y < frame.getHeight(); y++) {
      frame.getRaster().getPixels(0, y, frame.getWidth(), 1, row);
      whole.setPixels(left, top + y, frame.getWidth(), 1, row);
    }
    return new BufferedImage(frame.getColorModel(), whole, frame.isAlphaPremultiplied(), null);
  }
}
