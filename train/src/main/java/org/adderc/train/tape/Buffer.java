package org.adderc.train.tape;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One value of the graph for every image of a batch, and for a while its gradient. */
public final class Buffer {
  private final int size;
  private final int stride;
  private final float[][] values;
  private final boolean needsGradient;
  private float @Nullable [][] gradients;

  private Buffer(int size, int stride, float[][] values, boolean needsGradient) {
    this.size = size;
    this.stride = stride;
    this.values = values;
    this.needsGradient = needsGradient;
  }

  /** A buffer of {@code size} values per image. It needs a gradient if a parameter affects it. */
  public static Buffer of(Shards shards, int size, boolean needsGradient) {
    return new Buffer(size, size, shards.allocate(size), needsGradient);
  }

  /** The same values for every image, held once. */
  public static Buffer constant(Shards shards, float[] constant) {
    float[][] values = new float[shards.count()][];
    for (int shard = 0; shard < values.length; shard++) {
      values[shard] = constant;
    }
    return new Buffer(constant.length, 0, values, false);
  }

  /** The number of values for one image. */
  public int size() {
    return size;
  }

  /** Where an image's values begin in its shard's array. */
  public int start(int image) {
    return image * stride;
  }

  public float[] values(int shard) {
    return values[shard];
  }

  public boolean needsGradient() {
    return needsGradient;
  }

  /** Valid from the backward step of the last reader to that of the writer, which may spoil it. */
  public float[] gradient(int shard) {
    return gradients()[shard];
  }

  boolean hasGradients() {
    return gradients != null;
  }

  float[][] gradients() {
    return Objects.requireNonNull(gradients);
  }

  void lend(float[][] arrays) {
    gradients = arrays;
  }
}
