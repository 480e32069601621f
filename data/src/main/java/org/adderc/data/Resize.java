package org.adderc.data;

import org.adderc.data.image.Image;
import org.adderc.data.image.Resampler;

/** How an image of another size is brought to the input's. */
public sealed interface Resize {
  /** Returns the image at exactly this size. */
  Image apply(Image image, int height, int width);

  /** Gives up the image's proportions. */
  record Stretch() implements Resize {
    @Override
    public Image apply(Image image, int height, int width) {
      return Resampler.stretch(image, height, width);
    }
  }

  /**
   * Keeps the proportions, and cuts off what does not fit.
   *
   * @param shortSide the shorter side before the cut, or 0 to just cover the input
   */
  record CenterCrop(int shortSide) implements Resize {
    public CenterCrop {
      if (shortSide < 0) {
        throw new IllegalArgumentException("the short side cannot be " + shortSide);
      }
    }

    @Override
    public Image apply(Image image, int height, int width) {
      return Resampler.centerCrop(image, shortSide, height, width);
    }
  }

  /**
   * Keeps the proportions and the whole image, and pads it.
   *
   * @param centred whether the image lies in the centre, or else in the top left
   * @param fill the padding's grey level, which is normalised as any pixel is
   */
  record Letterbox(boolean centred, int fill) implements Resize {
    /** The grey that the YOLO family is trained with. */
    public static final int USUAL_FILL = 114;

    public Letterbox {
      if (fill < 0 || fill > 255) {
        throw new IllegalArgumentException("a letterbox's fill must be from 0 to 255, not " + fill);
      }
    }

    @Override
    public Image apply(Image image, int height, int width) {
      double scale = Math.min((double) height / image.height(), (double) width / image.width());
      int rows = Math.max(1, (int) Math.rint(image.height() * scale));
      int columns = Math.max(1, (int) Math.rint(image.width() * scale));
      int top = centred ? (height - rows) / 2 : 0;
      int left = centred ? (width - columns) / 2 : 0;
      return Resampler.stretch(image, rows, columns).onCanvas(height, width, top, left, fill);
    }
  }
}
