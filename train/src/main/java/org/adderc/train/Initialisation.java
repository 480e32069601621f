package org.adderc.train;

import java.util.Random;
import org.adderc.train.layer.LayerStep;
import org.adderc.train.network.Network;
import org.adderc.train.tape.Vectors;

/** First weights for layers that do not start from the ones they have. */
final class Initialisation {
  private Initialisation() {}

  /**
   * Makes a convolution an adder layer at p = 2, where −‖x − w‖² contains 2·x·w. Each filter is
   * rescaled to the size of its inputs, since the two are subtracted; BatchNorm undoes the scale.
   */
  static void fromConvolution(LayerStep layer) {
    float[] weights = layer.weights().values();
    int patch = layer.shape().patchSize();
    for (int start = 0; start < weights.length; start += patch) {
      double inputSquares = 0;
      for (int i = start; i < start + patch; i++) {
        inputSquares += Math.pow(Math.hypot(layer.inputMean(i), layer.inputDeviation(i)), 2);
      }
      double size = Vectors.rootMeanSquare(weights, start, start + patch);
      float factor = size > 0 ? (float) (Math.sqrt(inputSquares / patch) / size) : 0;
      for (int i = start; i < start + patch; i++) {
        weights[i] *= factor;
      }
    }
    layer.becomeAdder();
  }

  /** Adder weights are as wide as normalised inputs; convolutions follow He et al. */
  static void randomise(Network network, long seed) {
    Random random = new Random(seed);
    for (LayerStep layer : network.layers()) {
      double deviation = layer.isAdder() ? 1 : Math.sqrt(2.0 / layer.shape().patchSize());
      float[] weights = layer.weights().values();
      for (int i = 0; i < weights.length; i++) {
        weights[i] = (float) (deviation * random.nextGaussian());
      }
    }
    network.learningSteps().forEach(step -> step.affine().reset());
  }
}
