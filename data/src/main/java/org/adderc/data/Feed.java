package org.adderc.data;

import java.util.Optional;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.type.Elements;

/** The samples for one input of a model. Safe to use from many threads. */
interface Feed {
  /** The input, with every axis but the batch fixed. */
  InputSpec input();

  /** Writes one sample into a tensor of the input's type, from element {@code at} on. */
  void write(int sample, Tensor target, int at);

  /** The image file that settled the input's open size, if one did. */
  default Optional<String> sizedBy() {
    return Optional.empty();
  }

  /** Each channel's value where a crop reaches outside an image. */
  default float[] padding() {
    return new float[input().channels()];
  }

  default Tensor batch(int[] samples, Augmentation augmentation, long seed) {
    InputSpec input = input();
    Tensor batch = Tensor.zeros(input.type().element(), input.shape(samples.length));
    // A scalar input has no batch axis, and takes the first sample's value.
    int count = Math.min(samples.length, batch.size());
    for (int slot = 0; slot < count; slot++) {
      int length = batch.size() / count;
      write(samples[slot], batch, slot * length);
      Jitter jitter = augmentation.draw(input, seed, samples[slot]);
      if (!jitter.equals(Jitter.NONE)) {
        float[] values = load(batch, slot * length, length);
        jitter.apply(values, input, padding());
        store(values, batch, slot * length);
      }
    }
    return batch;
  }

  /** One sample, as {@link Packing} has it. */
  default byte[] packed(int sample) {
    Tensor one = batch(new int[] {sample}, Augmentation.NONE, 0);
    return Packing.pack(load(one, 0, one.size()));
  }

  /** Writes values into a tensor of any type. */
  static void store(float[] values, Tensor target, int at) {
    if (target.type() == ElementType.FLOAT32) {
      System.arraycopy(values, 0, target.floats(), at, values.length);
      return;
    }
    for (int i = 0; i < values.length; i++) {
      Elements.setDouble(target, at + i, values[i]);
    }
  }

  private static float[] load(Tensor source, int at, int length) {
    float[] values = new float[length];
    if (source.type() == ElementType.FLOAT32) {
      System.arraycopy(source.floats(), at, values, 0, length);
      return values;
    }
    for (int i = 0; i < length; i++) {
      values[i] = (float) Elements.getDouble(source, at + i);
    }
    return values;
  }
}
