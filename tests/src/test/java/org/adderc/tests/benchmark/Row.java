package org.adderc.tests.benchmark;

import java.util.List;
import org.adderc.core.Tensor;
import org.adderc.ir.testing.TestGraph;

/** What the figures in one line of a table share. */
record Row(String model, List<Integer> shape, int threads) {
  int batch() {
    return shape.getFirst();
  }

  Row on(int otherThreads) {
    return new Row(model, shape, otherThreads);
  }

  Tensor input() {
    return new TestGraph(0).random(shape.stream().mapToInt(Integer::intValue).toArray());
  }
}
