package org.adderc.train;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.adderc.data.Batch;
import org.adderc.data.Dataset;
import org.adderc.train.recipe.Run;
import org.adderc.train.tape.Shards;

/**
 * The batch of each step. It follows from the seed and the step's number alone, so a resumed run
 * sees what an unbroken one would. The few samples left over by an epoch's shuffle sit it out.
 */
final class Batches {
  private final Dataset data;
  private final Run run;
  private final Shards shards;
  private long epoch = -1;
  private long epochSeed;
  private int[] order = {};
  private int first;

  Batches(Dataset data, Run run, Shards shards) {
    this.data = data;
    this.run = run;
    this.shards = shards;
  }

  int perEpoch() {
    return data.size() / shards.batch();
  }

  /** The number of batches that hold about this many samples, within one epoch. */
  int covering(int samples) {
    return Math.min(perEpoch(), Math.ceilDiv(samples, shards.batch()));
  }

  void moveTo(long step) {
    if (step / perEpoch() != epoch) {
      epoch = step / perEpoch();
      epochSeed = new SplittableRandom(run.seed()).nextLong() + epoch;
      order = data.shuffledIndices(epochSeed);
    }
    first = (int) (step % perEpoch()) * shards.batch();
  }

  /** Reads a shard of the current batch. Shards may be read at the same time. */
  Batch read(int shard) {
    int from = first + shards.start(shard);
    int[] samples = Arrays.copyOfRange(order, from, from + shards.images(shard));
    return data.batch(samples, run.augmentation(), epochSeed);
  }
}
