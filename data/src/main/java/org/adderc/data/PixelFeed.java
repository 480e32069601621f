package org.adderc.data;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.adderc.core.InvalidDataException;
import org.adderc.core.Tensor;
import org.adderc.data.file.Problems;
import org.adderc.data.image.Image;

/** Feeds an input with 8-bit images: resized, normalised and laid out as it asks. */
final class PixelFeed implements Feed {
  private static final int LEVELS = 256;

  private final InputSpec input;
  private final boolean bgr;
  private final Optional<String> sizedBy;
  private final IntFunction<Image> images;

  /** For each of the model's channels, the input value of each pixel level. */
  private final float[][] values;

  /**
   * Creates one.
   *
   * @param images gives images that have been through {@link #fit}
   */
  PixelFeed(InputSpec input, Preprocessing preprocessing, IntFunction<Image> images) {
    this(input, preprocessing, images, Optional.empty());
  }

  PixelFeed(
      InputSpec input,
      Preprocessing preprocessing,
      IntFunction<Image> images,
      Optional<String> sizedBy) {
    this.sizedBy = sizedBy;
    this.input = input;
    this.bgr = preprocessing.bgr();
    this.images = images;
    this.values = new float[Math.max(1, input.channels())][];
    for (int channel = 0; channel < values.length; channel++) {
      values[channel] = levels(preprocessing, channel);
    }
  }

  /** Refuses an input that is too large once its open sides are fixed. */
  static void requireRoom(Object origin, InputSpec asked, InputSpec input) {
    long values = (long) input.channels() * input.height() * input.width();
    // A sample's floats are held twice while a batch is filled.
    if (values > Math.min(Runtime.getRuntime().maxMemory() / 4, Integer.MAX_VALUE) / Float.BYTES) {
      throw Problems.in(
          origin,
          "at its size, the model's %s is too large for the heap. %s"
              .formatted(
                  input,
                  asked.isOpenImage()
                      ? "Choose a size with LoadOptions.shape."
                      : "Make it smaller, or raise the heap with -Xmx."));
    }
  }

  /** Brings an image to the size of an input, and makes it grey if the input is. */
  static Image fit(Image image, InputSpec input, Preprocessing preprocessing) {
    Image source = input.isColour() ? image : image.toGrey();
    return preprocessing.resize().apply(source, input.height(), input.width());
  }

  @Override
  public InputSpec input() {
    return input;
  }

  @Override
  public Optional<String> sizedBy() {
    return sizedBy;
  }

  @Override
  public void write(int sample, Tensor target, int at) {
    Image image = images.apply(sample);
    byte[] planes = image.planes();
    int area = image.height() * image.width();
    int channels = values.length;
    boolean interleaved = input.layout() == InputSpec.Layout.NHWC;
    int step = interleaved ? channels : 1;
    float[] result = new float[channels * area];
    for (int channel = 0; channel < channels; channel++) {
      int colour = bgr ? channels - 1 - channel : channel;
      int from = image.channels() == 1 ? 0 : colour * area;
      int to = interleaved ? channel : channel * area;
      float[] levels = values[channel];
      for (int i = 0; i < area; i++) {
        result[to + i * step] = levels[planes[from + i] & 0xff];
      }
    }
    Feed.store(result, target, at);
  }

  @Override
  public byte[] packed(int sample) {
    return input.isImage() ? Packing.pack(images.apply(sample)) : Feed.super.packed(sample);
  }

  @Override
  public float[] padding() {
    float[] black = new float[values.length];
    for (int channel = 0; channel < black.length; channel++) {
      black[channel] = values[channel][0];
    }
    return black;
  }

  private float[] levels(Preprocessing preprocessing, int channel) {
    float mean = forChannel(preprocessing.mean(), channel, "ImageOptions.mean");
    float std = forChannel(preprocessing.std(), channel, "ImageOptions.std");
    float white = preprocessing.byteRange() ? 1 : 255;
    boolean takesBytes = !input.type().element().isFloatingPoint();
    if (takesBytes && (mean != 0 || std != 1)) {
      throw new InvalidDataException(
          "the model's "
              + input
              + " takes pixels as they are. Leave out ImageOptions.mean and ImageOptions.std.");
    }
    float[] levels = new float[LEVELS];
    for (int level = 0; level < LEVELS; level++) {
      levels[level] = takesBytes ? level : (level / white - mean) / std;
    }
    return levels;
  }

  private float forChannel(List<Float> given, int channel, String option) {
    if (given.size() != 1 && given.size() != values.length) {
      throw new InvalidDataException(
          "%s has %d values, but the model's %s has %d %s. Give one value, or one per channel."
              .formatted(
                  option,
                  given.size(),
                  input,
                  values.length,
                  values.length == 1 ? "channel" : "channels"));
    }
    return given.get(given.size() == 1 ? 0 : channel);
  }
}
