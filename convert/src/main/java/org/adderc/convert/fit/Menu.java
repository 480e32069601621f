package org.adderc.convert.fit;

import java.util.Arrays;

/**
 * The symbols that are worth considering for the weights on one input, in order of rising slope. A
 * symbol acts on its input as a slope, plus noise. Of those with nearly one slope, only the least
 * noisy is an option.
 */
final class Menu {
  /** Few enough for an option to be a byte. */
  private static final int MOST_OPTIONS = 128;

  private final short[] symbols;
  private final float[] slopes;
  private final float[] variances;
  private final float inputVariance;

  Menu(Alphabet alphabet, Responses responses) {
    float[] levelSlopes = responses.slopes();
    inputVariance = responses.covariances()[0][0];
    int[] quietest = new int[MOST_OPTIONS];
    float[] leastNoise = new float[MOST_OPTIONS];
    Arrays.fill(quietest, -1);
    for (int symbol = 0; symbol < alphabet.size(); symbol++) {
      float slope = alphabet.mix(symbol, levelSlopes);
      float noise = noise(slope, alphabet.variance(symbol, responses.covariances()));
      float share = (slope / alphabet.steepest() + 1) / 2;
      int place = Math.clamp((int) (share * MOST_OPTIONS), 0, MOST_OPTIONS - 1);
      if (quietest[place] < 0 || noise < leastNoise[place]) {
        quietest[place] = symbol;
        leastNoise[place] = noise;
      }
    }
    int[] chosen = Arrays.stream(quietest).filter(symbol -> symbol >= 0).toArray();
    symbols = new short[chosen.length];
    slopes = new float[chosen.length];
    variances = new float[chosen.length];
    for (int option = 0; option < chosen.length; option++) {
      symbols[option] = (short) chosen[option];
      slopes[option] = alphabet.mix(chosen[option], levelSlopes);
      variances[option] = alphabet.variance(chosen[option], responses.covariances());
    }
  }

  int size() {
    return symbols.length;
  }

  int symbol(int option) {
    return symbols[option];
  }

  float slope(int option) {
    return slopes[option];
  }

  float variance(int option) {
    return variances[option];
  }

  /** The variance that an option's slope leaves unexplained. */
  float noise(int option) {
    return noise(slopes[option], variances[option]);
  }

  private float noise(float slope, float variance) {
    return Math.max(0, variance - slope * slope * inputVariance);
  }
}
