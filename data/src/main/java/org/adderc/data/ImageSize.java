package org.adderc.data;

import org.adderc.data.file.Problems;
import org.adderc.data.image.Image;

/** The size that images are given where a model's input leaves it open. */
public record ImageSize(int channels, int height, int width) {
  public ImageSize {
    if ((channels != 1 && channels != 3)
        || Math.min(height, width) < 1
        || Math.max(height, width) > Image.LONGEST_SIDE) {
      throw new IllegalArgumentException(
          "no image has the size " + Problems.shape(channels, height, width));
    }
  }

  @Override
  public String toString() {
    return Problems.shape(channels, height, width);
  }
}
