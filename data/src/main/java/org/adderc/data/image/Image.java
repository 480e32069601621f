package org.adderc.data.image;

import java.util.Arrays;

/** An 8-bit image of one plane (grey) or three (red, green, blue). Nobody changes its pixels. */
public final class Image {
  /** JPEG's and GIF's own limit. Resizing takes memory in proportion to a side. */
  public static final int LONGEST_SIDE = 65_535;

  private final int channels;
  private final int height;
  private final int width;
  private final byte[] planes;

  /** Wraps planes that follow one another, each row by row. */
  public Image(int channels, int height, int width, byte[] planes) {
    this.channels = channels;
    this.height = height;
    this.width = width;
    this.planes = planes;
  }

  /** Splits interleaved pixels into planes, dropping channels beyond the first {@code kept}. */
  public static Image ofInterleaved(int channels, int kept, int height, int width, byte[] pixels) {
    int area = height * width;
    byte[] planes = new byte[kept * area];
    for (int channel = 0; channel < kept; channel++) {
      for (int i = 0; i < area; i++) {
        planes[channel * area + i] = pixels[i * channels + channel];
      }
    }
    return new Image(kept, height, width, planes);
  }

  public int channels() {
    return channels;
  }

  public int height() {
    return height;
  }

  public int width() {
    return width;
  }

  public byte[] planes() {
    return planes;
  }

  /** Returns the luma of ITU-R BT.601, which is what PIL and OpenCV call grey. */
  public Image toGrey() {
    if (channels == 1) {
      return this;
    }
    int area = height * width;
    byte[] grey = new byte[area];
    for (int i = 0; i < area; i++) {
      int red = planes[i] & 0xff;
      int green = planes[area + i] & 0xff;
      int blue = planes[2 * area + i] & 0xff;
      grey[i] = (byte) ((19595 * red + 38470 * green + 7471 * blue + 0x8000) >> 16);
    }
    return new Image(1, height, width, grey);
  }

  /** Returns a larger image of one grey level, with this one's corner at a row and a column. */
  public Image onCanvas(int canvasHeight, int canvasWidth, int top, int left, int level) {
    byte[] canvas = new byte[channels * canvasHeight * canvasWidth];
    Arrays.fill(canvas, (byte) level);
    for (int channel = 0; channel < channels; channel++) {
      for (int y = 0; y < height; y++) {
        int to = (channel * canvasHeight + top + y) * canvasWidth + left;
        System.arraycopy(planes, (channel * height + y) * width, canvas, to, width);
      }
    }
    return new Image(channels, canvasHeight, canvasWidth, canvas);
  }
}
