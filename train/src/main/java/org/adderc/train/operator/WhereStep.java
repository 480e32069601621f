package org.adderc.train.operator;

import java.util.Arrays;
import org.adderc.train.tape.Buffer;

/** A choice between two values, with broadcasting. The gradient goes to the one that was chosen. */
final class WhereStep extends ShardStep {
  private static final int IF_TRUE = 1;
  private static final int IF_FALSE = 2;

  /** For each operand, its element at each place of the output. */
  private final int[][] sources = new int[3][];

  WhereStep(Site site) {
    super(site);
    Arrays.setAll(
        sources, operand -> Broadcast.sources(site.inputShape(operand), site.outputShape()));
  }

  @Override
  void forward(int shard, int images) {
    float[] y = output.values(shard);
    for (int image = 0; image < images; image++) {
      for (int i = 0; i < output.size(); i++) {
        int operand = chosen(shard, image, i);
        Buffer source = inputs().get(operand);
        y[output.start(image) + i] =
            source.values(shard)[source.start(image) + sources[operand][i]];
      }
    }
  }

  @Override
  void backward(int shard, int images) {
    float[] dy = output.gradient(shard);
    for (int image = 0; image < images; image++) {
      for (int i = 0; i < output.size(); i++) {
        int operand = chosen(shard, image, i);
        Buffer source = inputs().get(operand);
        if (source.needsGradient()) {
          source.gradient(shard)[source.start(image) + sources[operand][i]] +=
              dy[output.start(image) + i];
        }
      }
    }
  }

  private int chosen(int shard, int image, int element) {
    return input.values(shard)[input.start(image) + sources[0][element]] != 0 ? IF_TRUE : IF_FALSE;
  }
}
