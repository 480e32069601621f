package org.adderc;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.adderc.data.Preprocessing;
import org.adderc.data.Resize;
import org.adderc.engine.PreprocessingChoice;

/**
 * How an image becomes a model's input: it is resized, its pixels are scaled to 0..1, and each
 * channel becomes {@code (pixel - mean) / std}.
 *
 * <p>What is not set here comes from the model, if adderc wrote it. Otherwise the mean is 0, the
 * deviation is 1, the order is RGB, and images are stretched to the input's size.
 */
public final class ImageOptions {
  /** Where an image lies in its {@linkplain Builder#letterbox letterbox}. */
  public enum Placement {
    /** In the middle, as YOLOv5 and YOLOv8 take it. */
    CENTER,
    /** In the top left corner, as YOLOX takes it. */
    TOP_LEFT
  }

  private final PreprocessingChoice choice;

  private ImageOptions(PreprocessingChoice choice) {
    this.choice = choice;
  }

  /** Returns a builder with nothing set. */
  public static Builder builder() {
    return new Builder();
  }

  PreprocessingChoice choice() {
    return choice;
  }

  /** Collects options. */
  public static final class Builder {
    private List<Float> mean = List.of();
    private List<Float> std = List.of();
    private Supplier<Optional<Resize>> resize = Optional::empty;
    private Optional<Boolean> bgr = Optional.empty();
    private Optional<Boolean> byteRange = Optional.empty();

    private Builder() {}

    /** Sets what is subtracted: one value, or one per channel. */
    public Builder mean(float... values) {
      this.mean = listOf(values);
      return this;
    }

    /** Sets what the difference is divided by: one value, or one per channel. */
    public Builder std(float... values) {
      this.std = listOf(values);
      return this;
    }

    /**
     * Resizes an image, keeping its proportions, and cuts the input from its centre.
     *
     * @param shortSide the length that its shorter side gets, such as 256 for an input of 224; or 0
     *     for the smallest size that covers the input
     */
    public Builder centerCrop(int shortSide) {
      this.resize = () -> Optional.of(new Resize.CenterCrop(shortSide));
      return this;
    }

    /**
     * Resizes an image to fit the input, keeping its proportions, and pads it, as detectors expect.
     * This and {@link #centerCrop} replace each other.
     *
     * @param fill the padding's grey level, from 0 to 255. The YOLO family takes 114
     */
    public Builder letterbox(Placement placement, int fill) {
      boolean centred = Objects.requireNonNull(placement) == Placement.CENTER;
      this.resize = () -> Optional.of(new Resize.Letterbox(centred, fill));
      return this;
    }

    /** Sets whether the model takes blue, green, red, as those from Caffe and OpenCV do. */
    public Builder bgr(boolean enabled) {
      this.bgr = Optional.of(enabled);
      return this;
    }

    /** Sets whether pixels stay in 0..255. The mean and deviation are then on that scale too. */
    public Builder byteRange(boolean enabled) {
      this.byteRange = Optional.of(enabled);
      return this;
    }

    /**
     * Returns the options.
     *
     * @throws IllegalArgumentException if a value can never be right, such as a deviation of zero
     */
    public ImageOptions build() {
      PreprocessingChoice choice = new PreprocessingChoice(mean, std, resize.get(), bgr, byteRange);
      // Preprocessing checks its values, and a mistake is best reported where it is made.
      var _ = choice.over(Preprocessing.DEFAULT);
      return new ImageOptions(choice);
    }

    private static List<Float> listOf(float[] values) {
      return IntStream.range(0, values.length).mapToObj(i -> values[i]).toList();
    }
  }
}
