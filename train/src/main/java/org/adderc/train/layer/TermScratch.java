package org.adderc.train.layer;

import org.adderc.train.tape.Shards;

/** Room for one layer's separate terms. They are never kept, so it serves a whole network. */
public final class TermScratch {
  private final Shards shards;
  private float[][] values;
  private int size;

  public TermScratch(Shards shards) {
    this.shards = shards;
    this.values = shards.allocate(0);
  }

  void reserve(int perImage) {
    if (perImage > size) {
      size = perImage;
      values = shards.allocate(perImage);
    }
  }

  float[] values(int shard) {
    return values[shard];
  }
}
