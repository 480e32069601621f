package org.adderc.train.tape;

/**
 * How a batch is cut into consecutive shares, one for each thread. Each shard has its own buffers,
 * and sums over shards are taken in their order, so results do not depend on timing.
 */
public record Shards(int batch, int count) {
  public static Shards of(int batch, int threads) {
    return new Shards(batch, Math.min(batch, threads));
  }

  /** The position in the batch of a shard's first image. */
  public int start(int shard) {
    return (int) ((long) batch * shard / count);
  }

  public int images(int shard) {
    return start(shard + 1) - start(shard);
  }

  /** An array for each shard, with this many values for each of its images. */
  public float[][] allocate(int perImage) {
    float[][] arrays = new float[count][];
    for (int shard = 0; shard < count; shard++) {
      arrays[shard] = new float[Math.multiplyExact(images(shard), perImage)];
    }
    return arrays;
  }
}
