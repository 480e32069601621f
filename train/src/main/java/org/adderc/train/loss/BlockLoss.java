package org.adderc.train.loss;

import java.util.Arrays;
import org.adderc.cpu.train.Streams;
import org.adderc.train.tape.Buffer;
import org.adderc.train.tape.Probe;
import org.adderc.train.tape.Vectors;

/** The mean squared error of one block's output, relative to the variance of the teacher's. */
final class BlockLoss implements Probe {
  private final String node;
  private final float[][] targets;
  private final Streams streams;
  private final double[] squaredErrors;

  /** The batch's Σ(target − mean)², as first seen. */
  private double spread;

  private double factor;

  BlockLoss(String node, float[][] targets, Streams streams) {
    this.node = node;
    this.targets = targets;
    this.streams = streams;
    this.squaredErrors = new double[targets.length];
  }

  /**
   * Takes the variance from the current batch, and tells whether the student's values are nearer to
   * the teacher's than a constant is. If not, the two blocks have only their name in common.
   */
  boolean calibrate(Buffer student) {
    double error = 0;
    for (int shard = 0; shard < targets.length; shard++) {
      float[] target = targets[shard];
      spread += Vectors.variance(target) * target.length;
      float[] unused = new float[target.length];
      error += streams.addDifference(target.length, student.values(shard), target, 0, unused);
    }
    return error < spread;
  }

  /** Until this is called, the term is zero. */
  void setWeight(double weight) {
    factor = weight / spread;
  }

  double value() {
    return factor * Arrays.stream(squaredErrors).sum();
  }

  @Override
  public String node() {
    return node;
  }

  @Override
  public void addGradient(int shard, float[] values, float[] gradient) {
    if (factor > 0) {
      squaredErrors[shard] =
          streams.addDifference(
              values.length, values, targets[shard], (float) (2 * factor), gradient);
    }
  }
}
