package org.adderc.train.operator;

import java.util.Arrays;
import org.adderc.ir.index.Cursor;
import org.adderc.ir.index.Strides;

/** Tables for NumPy's broadcasting. */
final class Broadcast {
  private Broadcast() {}

  /** For each element of the large shape, the element of the small one that stands there. */
  static int[] sources(int[] small, int[] large) {
    Cursor cursor = Cursor.broadcast(small, large);
    int[] sources = new int[Strides.size(large, 0, large.length)];
    Arrays.setAll(sources, _ -> cursor.next());
    return sources;
  }
}
