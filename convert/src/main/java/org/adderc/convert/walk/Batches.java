package org.adderc.convert.walk;

import java.util.AbstractList;
import java.util.List;
import java.util.function.IntFunction;
import org.adderc.core.Tensor;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.TensorType;

/**
 * What one value holds for each calibration batch. Threads may read and write different batches.
 */
public abstract sealed class Batches extends AbstractList<Tensor> implements AutoCloseable
    permits Spill.InHeap, BatchFile {
  private final TensorType type;
  private final int count;

  Batches(TensorType type, int count) {
    this.type = type;
    this.count = count;
  }

  /** A list that makes each of its tensors anew whenever it is asked for. */
  public static List<Tensor> computed(int count, IntFunction<Tensor> tensors) {
    return new AbstractList<>() {
      @Override
      public Tensor get(int index) {
        return tensors.apply(index);
      }

      @Override
      public int size() {
        return count;
      }
    };
  }

  public static long bytes(TensorType type) {
    return type.size() * Elements.heapBytes(type.element());
  }

  TensorType type() {
    return type;
  }

  @Override
  public int size() {
    return count;
  }

  /** The tensor is not to be changed afterwards. */
  public abstract void put(int batch, Tensor tensor);

  @Override
  public abstract void close();
}
