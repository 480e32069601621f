package org.adderc.data;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.adderc.core.Tensor;
import org.adderc.data.image.DeadLeaves;
import org.adderc.ir.type.TensorType;

/** Calibration data for a model that comes with none. */
public final class SyntheticImages {
  /** The size of an image whose model leaves it open. */
  private static final int DEFAULT_SIDE = 224;

  private static final int DEFAULT_CHANNELS = 3;

  private SyntheticImages() {}

  /**
   * Returns unlabelled samples that depend on the seed alone: dead leaves for images, Gaussian
   * noise for other floats, and zeros and ones, which are valid as indices and masks, for integers.
   */
  public static Dataset dataset(
      List<InputSpec> inputs, Preprocessing preprocessing, int size, long seed) {
    List<Feed> feeds = new ArrayList<>();
    for (InputSpec input : inputs) {
      long feedSeed = Seeds.random(seed, feeds.size()).nextLong();
      feeds.add(input.isImage() ? leaves(input, preprocessing, feedSeed) : noise(input, feedSeed));
    }
    return new Dataset("synthetic data", Split.ALL, feeds, null, size);
  }

  private static Feed leaves(InputSpec input, Preprocessing preprocessing, long seed) {
    InputSpec fixed =
        input.sizedBy(preprocessing).withImageSize(DEFAULT_CHANNELS, DEFAULT_SIDE, DEFAULT_SIDE);
    return new PixelFeed(
        fixed,
        preprocessing,
        sample ->
            DeadLeaves.paint(
                fixed.channels(), fixed.height(), fixed.width(), Seeds.random(seed, sample)));
  }

  private static Feed noise(InputSpec input, long seed) {
    long length = TensorType.float32(input.shape(1)).size();
    return new Noise(input, Math.toIntExact(length), seed);
  }

  private record Noise(InputSpec input, int length, long seed) implements Feed {
    @Override
    public void write(int sample, Tensor target, int at) {
      RandomGenerator random = Seeds.random(seed, sample);
      boolean floats = target.type().isFloatingPoint();
      float[] values = new float[length];
      for (int i = 0; i < length; i++) {
        values[i] = floats ? (float) random.nextGaussian() : random.nextInt(2);
      }
      Feed.store(values, target, at);
    }
  }
}
