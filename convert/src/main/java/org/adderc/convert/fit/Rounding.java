package org.adderc.convert.fit;

import java.util.List;

/**
 * The first choice of a scale for each filter and an option for each weight. Each wanted slope is
 * rounded to an option, in order of falling variance, and the inputs still to come make up for the
 * rounding errors so far.
 *
 * <p>A small scale cuts off the large weights, and a large one is coarse for the rest. So each
 * filter is rounded at several scales, and keeps the best.
 */
final class Rounding {
  /**
   * By terms: the least that the steepest slope is tried at, in mean sizes of a filter's weights.
   */
  private static final double[] LEAST_SPREADS = {1.2, 1.8, 2.3, 2.5, 2.7, 2.9};

  /**
   * Tries go up to the largest weight, but to at least this multiple of the first, and at most that
   * for each term.
   */
  private static final double NARROWEST_RANGE = 1.6;

  private static final double WIDEST_RANGE_PER_TERM = 1.65;

  private static final int TRIES = 6;

  private final Centred inputs;
  private final Weights linear;
  private final Alphabet alphabet;
  private final Menu[] menus;
  private final List<CovarianceFactor> factors;
  private final Envelope[] envelopes;

  /** For some filters: their scales, and an option for each input. */
  static final class Choices {
    final float[] scales;
    final byte[][] options;

    private Choices(int filters, int inputs) {
      scales = new float[filters];
      options = new byte[filters][inputs];
    }
  }

  Rounding(
      Centred inputs,
      Weights linear,
      Alphabet alphabet,
      Menu[] menus,
      List<CovarianceFactor> factors) {
    this.inputs = inputs;
    this.linear = linear;
    this.alphabet = alphabet;
    this.menus = menus;
    this.factors = factors;
    this.envelopes = new Envelope[menus.length];
    for (CovarianceFactor factor : factors) {
      for (int rank = 0; rank < factor.block().size(); rank++) {
        float pivot = factor.row(rank)[rank];
        envelopes[factor.input(rank)] = new Envelope(menus[factor.input(rank)], pivot * pivot);
      }
    }
  }

  /** Threads may choose for different filters at once. */
  Choices choose(Span filters) {

    Choices tried = new Choices(filters.size() * TRIES, menus.length);
    for (int filter = 0; filter < filters.size(); filter++) {
      placeScales(filters.start() + filter, tried.scales, filter * TRIES);
    }
    double[] errors = new double[tried.scales.length];
    for (CovarianceFactor factor : factors) {
      round(factor, filters, tried, errors);
    }
    Choices best = new Choices(filters.size(), 0);
    for (int filter = 0; filter < filters.size(); filter++) {
      int least = filter * TRIES;
      for (int column = least + 1; column < (filter + 1) * TRIES; column++) {
        least = errors[column] < errors[least] ? column : least;
      }
      best.scales[filter] = tried.scales[least];
      best.options[filter] = tried.options[least];
    }
    return best;
  }

  private void placeScales(int filter, float[] scales, int first) {
    double sum = 0;
    double largest = 0;
    for (int input = 0; input < menus.length; input++) {
      double size = Math.abs(linear.get(filter, input));
      sum += inputs.variance(input) * size;
      largest = Math.max(largest, size);
    }
    double least = LEAST_SPREADS[alphabet.terms() - 1] * sum / inputs.totalVariance();
    double range =
        Math.clamp(
            largest / least, NARROWEST_RANGE, Math.pow(WIDEST_RANGE_PER_TERM, alphabet.terms()));
    for (int attempt = 0; attempt < TRIES; attempt++) {
      float scale =
          (float) (least * Math.pow(range, attempt / (TRIES - 1.0)) / alphabet.steepest());
      scales[first + attempt] = scale >= Float.MIN_NORMAL ? scale : 1;
    }
  }

  /**
   * Slope errors e cost |U·e|². Row r of U·e holds only the errors of rank r and above, so going
   * down the ranks, each choice can bring its own row near zero.
   */
  private void round(CovarianceFactor factor, Span filters, Choices tried, double[] errors) {
    int size = factor.block().size();
    float[][] misses = new float[size][errors.length];
    for (int rank = size - 1; rank >= 0; rank--) {
      int input = factor.input(rank);
      float[] row = factor.row(rank);
      float[] miss = misses[rank];
      Rows.addMultiples(miss, row, misses, rank + 1, size);
      for (int column = 0; column < miss.length; column++) {
        float scale = tried.scales[column];
        float slope = linear.get(filters.start() + column / TRIES, input) / scale;
        float wanted = slope + miss[column] / row[rank];
        int option = envelopes[input].cheapest(wanted);
        tried.options[column][input] = (byte) option;
        errors[column] += (double) scale * scale * envelopes[input].cost(option, wanted);
        miss[column] = slope - menus[input].slope(option);
      }
    }
  }
}
