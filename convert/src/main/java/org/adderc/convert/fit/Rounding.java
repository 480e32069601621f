package org.adderc.convert.fit;

import java.util.List;

/**
 * The first choice of levels. A level acts on its input as a slope between −1 and 1, plus noise.
 * Each wanted slope is rounded to a level, in order of falling variance, and the inputs still to
 * come make up for the rounding errors so far.
 */
final class Rounding {
  private static final int FILTER_TILE = 64;

  private final Responses responses;
  private final Weights linear;
  private final float[] scales;
  private final byte[][] choices;

  private Rounding(Responses responses, Weights linear, float[] scales) {
    this.responses = responses;
    this.linear = linear;
    this.scales = scales;
    this.choices = new byte[scales.length][responses.blocks().getLast().end()];
  }

  /** Returns a level for each filter and input, whose slopes come near linear ÷ scale. */
  static byte[][] choose(
      Responses responses,
      Weights linear,
      float[] scales,
      List<CovarianceFactor> factors,
      Tasks tasks) {
    Rounding rounding = new Rounding(responses, linear, scales);
    List<Span> tiles = Span.upTo(scales.length).splitEvenly(FILTER_TILE);
    tasks.forEach(
        factors.size() * tiles.size(),
        (_, task) ->
            rounding.round(factors.get(task / tiles.size()), tiles.get(task % tiles.size())));
    return rounding.choices;
  }

  /**
   * Slope errors e cost |U·e|². Row r of U·e holds only the errors of rank r and above, so going
   * down the ranks, each choice can bring its own row near zero.
   */
  private void round(CovarianceFactor factor, Span filters) {
    int size = factor.block().size();
    float[][] errors = new float[size][filters.size()];
    float[] slopes = new float[Levels.COUNT];
    float[] noises = new float[Levels.COUNT];
    for (int rank = size - 1; rank >= 0; rank--) {
      int input = factor.input(rank);
      float[] row = factor.row(rank);
      float[] error = errors[rank];
      for (int done = rank + 1; done < size; done++) {
        Rows.addMultiple(error, row[done] / row[rank], errors[done]);
      }
      describeLevels(input, slopes, noises);
      for (int filter = filters.start(); filter < filters.end(); filter++) {
        int column = filter - filters.start();
        float wanted = linear.get(filter, input) / scales[filter];
        int level = cheapest(wanted + error[column], row[rank] * row[rank], slopes, noises);
        choices[filter][input] = (byte) level;
        error[column] = wanted - slopes[level];
      }
    }
  }

  /** Splits −|x − level| into a slope, and the variance that the slope leaves unexplained. */
  private void describeLevels(int input, float[] slopes, float[] noises) {
    float variance = responses.variance(input, 0);
    for (int level = 0; level < Levels.COUNT; level++) {
      float covariance = responses.covarianceWithInput(input, level);
      slopes[level] = variance > 0 ? -covariance / variance : 0;
      noises[level] = responses.variance(input, level) + slopes[level] * covariance;
    }
  }

  private static int cheapest(float wanted, float importance, float[] slopes, float[] noises) {
    int best = 0;
    float leastCost = Float.POSITIVE_INFINITY;
    for (int level = 0; level < Levels.COUNT; level++) {
      float miss = wanted - slopes[level];
      float cost = importance * miss * miss + noises[level];
      if (cost < leastCost) {
        leastCost = cost;
        best = level;
      }
    }
    return best;
  }
}
