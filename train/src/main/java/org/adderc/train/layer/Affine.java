package org.adderc.train.layer;

import java.util.List;
import org.adderc.train.tape.Buffer;
import org.adderc.train.tape.Parameter;
import org.adderc.train.tape.Schedule;

/** A learned scale and shift for each channel. */
public sealed interface Affine permits Anchor, BatchNorm, Bias {
  float[] scale();

  float[] shift();

  List<Parameter> parameters();

  /** Forgets what the model had learned. */
  void reset();

  /** The values about which {@link #planBackward} wants its sums. */
  float[] centre();

  /** Brings the scale and the shift up to date for the batch in {@code x}. */
  void planForward(Schedule schedule, Buffer x);

  /**
   * Finds the parameters' gradients, and turns y's gradient into x's where it lies.
   *
   * @param sums Σdy, for each shard and channel
   * @param dots Σdy·(x − centre), likewise
   */
  void planBackward(Schedule schedule, Buffer x, Buffer y, double[][] sums, double[][] dots);
}
