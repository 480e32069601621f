package org.adderc.convert.walk;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adderc.core.Tensor;
import org.adderc.ir.type.TensorType;

/** Finds room for batches: in the heap up to an allowance, and beyond that in temporary files. */
public final class Spill implements AutoCloseable {
  /** The share of the heap that one spill may hold. A conversion has two at a time. */
  private static final int HEAP_PARTS = 16;

  private final List<Batches> allocated = new ArrayList<>();
  private long allowance;

  public Spill() {
    this(heapAllowance(Runtime.getRuntime().maxMemory()));
  }

  Spill(long heapBytes) {
    allowance = heapBytes;
  }

  /** The bytes that a spill keeps in a heap of some size. */
  public static long heapAllowance(long heapBytes) {
    return heapBytes / HEAP_PARTS;
  }

  /** Where the files go. */
  public static Path folder() {
    return Path.of(System.getProperty("java.io.tmpdir"));
  }

  /** Room for so many tensors of a static type. It lasts until it or this spill is closed. */
  public Batches allocate(TensorType type, int count) {
    boolean fits = Batches.bytes(type) * count <= allowance;
    Batches batches = fits ? new InHeap(type, count) : new BatchFile(type, count, folder());
    allocated.add(batches);
    return batches;
  }

  @Override
  public void close() {
    allocated.forEach(Batches::close);
  }

  final class InHeap extends Batches {
    private final Tensor[] tensors;
    private long bytes;

    private InHeap(TensorType type, int count) {
      super(type, count);
      tensors = new Tensor[count];
      bytes = bytes(type) * count;
      allowance -= bytes;
    }

    @Override
    public Tensor get(int batch) {
      return tensors[batch];
    }

    @Override
    public void put(int batch, Tensor tensor) {
      tensors[batch] = tensor;
    }

    @Override
    public void close() {
      Arrays.fill(tensors, null);
      allowance += bytes;
      bytes = 0;
    }
  }
}
