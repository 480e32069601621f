package org.adderc.train;

import java.io.Serializable;

/**
 * What some batches came to.
 *
 * @param p that of the last batch
 * @param loss the mean
 * @param accuracy the mean, or NaN for a model without classes
 */
public record BatchMeans(long batches, double p, double loss, double accuracy)
    implements Serializable {
  static final BatchMeans NONE = new BatchMeans(0, 0, 0, 0);

  /** These batches, followed by others. */
  public BatchMeans and(BatchMeans later) {
    long all = batches + later.batches;
    return new BatchMeans(
        all,
        later.p,
        (loss * batches + later.loss * later.batches) / all,
        (accuracy * batches + later.accuracy * later.batches) / all);
  }
}
