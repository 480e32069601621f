package org.adderc.cpu.kernel;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;

/**
 * Arrays whose vectors lie within cache lines, which Java has no way to ask for. G1 starts each
 * large array on a boundary of its own, so a small one is padded to that size. Other collectors
 * align an array only as -XX:ObjectAlignmentInBytes says.
 */
public final class Aligned {
  private static final HeapLayout HEAP = HeapLayout.ofThisJvm();

  /** The index of the first float that starts a cache line. */
  public static final int START = (HeapLayout.LINE_BYTES - HEAP.headerBytes()) / Float.BYTES;

  private static final int MIN_LENGTH = (int) (HEAP.alignedBytes() / Float.BYTES);

  /** Beyond this many, speed gives way to memory: together they waste at most 3% of the heap. */
  private static final int MAX_PADDED = 32;

  private static final List<WeakReference<float[]>> PADDED = new ArrayList<>();

  private Aligned() {}

  /** An array with room for indexes below {@code end}. */
  public static float[] floats(int end) {
    if (end >= MIN_LENGTH) {
      return new float[end];
    }
    synchronized (PADDED) {
      PADDED.removeIf(array -> array.refersTo(null));
      if (PADDED.size() == MAX_PADDED) {
        return new float[end];
      }
      float[] array = new float[MIN_LENGTH];
      PADDED.add(new WeakReference<>(array));
      return array;
    }
  }
}
