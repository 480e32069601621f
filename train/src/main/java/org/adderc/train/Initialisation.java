package org.adderc.train;

import java.util.Random;
import org.adderc.ir.op.Op;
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
    float[] shares = shares(layer.terms());
    int patch = layer.shape().patchSize();
    for (int start = 0; start < weights.length; start += patch * layer.terms()) {
      double inputSquares = 0;
      for (int i = start; i < start + patch; i++) {
        inputSquares += Math.pow(Math.hypot(layer.inputMean(i), layer.inputDeviation(i)), 2);
      }
      double size = Vectors.rootMeanSquare(weights, start, start + patch);
      float factor = size > 0 ? (float) (Math.sqrt(inputSquares / patch) / size) : 0;
      for (int i = start; i < start + patch; i++) {
        float weight = weights[i] * factor;
        for (int term = 0; term < shares.length; term++) {
          weights[i + term * patch] = weight * shares[term];
        }
      }
    }
    layer.becomeAdder();
  }

  /**
   * The multiple of a filter that each term starts from. They differ, or Adam would never part
   * them. Weighted by the ratios their mean is 1, so at p = 2 they act as the one filter does.
   */
  private static float[] shares(int terms) {
    float[] shares = new float[terms];
    shares[0] = 1;
    for (int term = 1; term < terms; term++) {
      shares[term] = 1 - (float) term / terms;
      shares[0] += Op.AdderConv.ratio(term) * (1 - shares[term]);
    }
    return shares;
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
