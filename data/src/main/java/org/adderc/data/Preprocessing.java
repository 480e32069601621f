package org.adderc.data;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How pixels become a model's input: resized, scaled to 0..1, then {@code (value - mean) / std}.
 *
 * @param mean one value, or one per channel in the model's order
 * @param std one value, or one per channel in the model's order
 * @param bgr whether the model takes blue first
 * @param byteRange whether pixels stay on the scale 0..255, which mean and std are then on too
 * @param imageSize empty to let the first image settle what the input leaves open
 */
public record Preprocessing(
    List<Float> mean,
    List<Float> std,
    Resize resize,
    boolean bgr,
    boolean byteRange,
    Optional<ImageSize> imageSize) {
  public static final Preprocessing DEFAULT =
      new Preprocessing(
          List.of(0f), List.of(1f), new Resize.Stretch(), false, false, Optional.empty());

  public Preprocessing {
    mean = List.copyOf(mean);
    std = List.copyOf(std);
    if (mean.isEmpty() || !mean.stream().allMatch(Float::isFinite)) {
      throw new IllegalArgumentException("mean must be finite numbers, not " + mean);
    }
    if (std.isEmpty() || !std.stream().allMatch(value -> Float.isFinite(value) && value > 0)) {
      throw new IllegalArgumentException("std must be numbers above 0, not " + std);
    }
  }

  /** Reads a model's {@code metadata_props}. An absent key has its default. */
  public static Preprocessing fromProperties(Map<String, String> stored) {
    return PreprocessingProperties.read(stored);
  }

  public Preprocessing withMean(float... values) {
    return new Preprocessing(boxed(values), std, resize, bgr, byteRange, imageSize);
  }

  public Preprocessing withStd(float... values) {
    return new Preprocessing(mean, boxed(values), resize, bgr, byteRange, imageSize);
  }

  public Preprocessing withResize(Resize newResize) {
    return new Preprocessing(mean, std, newResize, bgr, byteRange, imageSize);
  }

  public Preprocessing withCenterCrop(int shortSide) {
    return withResize(new Resize.CenterCrop(shortSide));
  }

  public Preprocessing withBgr(boolean newBgr) {
    return new Preprocessing(mean, std, resize, newBgr, byteRange, imageSize);
  }

  public Preprocessing withByteRange(boolean newByteRange) {
    return new Preprocessing(mean, std, resize, bgr, newByteRange, imageSize);
  }

  public Preprocessing withImageSize(ImageSize size) {
    return new Preprocessing(mean, std, resize, bgr, byteRange, Optional.of(size));
  }

  /** Returns the entries for a model's {@code metadata_props}. */
  public Map<String, String> toProperties() {
    return storedIn(Map.of());
  }

  /** Returns a model's {@code metadata_props} with this in place of what they stored. */
  public Map<String, String> storedIn(Map<String, String> properties) {
    return PreprocessingProperties.write(this, properties);
  }

  private static List<Float> boxed(float[] values) {
    return IntStream.range(0, values.length).mapToObj(i -> values[i]).toList();
  }
}
