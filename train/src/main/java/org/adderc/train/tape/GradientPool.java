package org.adderc.train.tape;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/** Plans which arrays hold gradients. Few are live at once, so a few arrays serve a network. */
public final class GradientPool {
  private final Shards shards;
  private final Schedule backward;
  private final Map<Integer, Deque<float[][]>> freeBySize = new HashMap<>();

  public GradientPool(Shards shards, Schedule backward) {
    this.shards = shards;
    this.backward = backward;
  }

  /** From this point of the pass on, the buffer has a gradient, which starts at zero. */
  public void open(Buffer buffer) {
    if (buffer.hasGradients()) {
      return;
    }
    float[][] reused = free(buffer).poll();
    float[][] arrays = reused != null ? reused : shards.allocate(buffer.size());
    buffer.lend(arrays);
    backward.eachShard(shard -> Arrays.fill(arrays[shard], 0));
  }

  /** From this point of the pass on, nothing reads the buffer's gradient. */
  public void close(Buffer buffer) {
    free(buffer).push(buffer.gradients());
  }

  private Deque<float[][]> free(Buffer buffer) {
    return freeBySize.computeIfAbsent(buffer.size(), _ -> new ArrayDeque<>());
  }
}
