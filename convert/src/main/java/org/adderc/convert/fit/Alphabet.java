package org.adderc.convert.fit;

import org.adderc.ir.op.Op;

/**
 * The symbols for one weight of a layer with some number of terms: each is a level for every term.
 * All terms are chosen together, so that the kinks of one can cancel those of another.
 */
final class Alphabet {
  /** Beyond this many terms, a kink in an early one is too large for the last ones to cancel. */
  private static final int MOST_FREE_TERMS = 3;

  private static final int FREE_TERMS_OF_MANY = 2;

  private final int terms;
  private final float[] ratios;
  private final byte[] levels;

  Alphabet(int terms) {
    this.terms = terms;
    this.ratios = new float[terms];
    int atEnds = terms > MOST_FREE_TERMS ? terms - FREE_TERMS_OF_MANY : 0;
    int size = 1;
    for (int term = 0; term < terms; term++) {
      ratios[term] = Op.AdderConv.ratio(term);
      size *= term < atEnds ? 2 : Levels.COUNT;
    }
    levels = new byte[size * terms];
    for (int symbol = 0; symbol < size; symbol++) {
      int digits = symbol;
      for (int term = 0; term < terms; term++) {
        int options = term < atEnds ? 2 : Levels.COUNT;
        levels[symbol * terms + term] = (byte) (digits % options * Levels.TOP / (options - 1));
        digits /= options;
      }
    }
  }

  int terms() {
    return terms;
  }

  int size() {
    return levels.length / terms;
  }

  int level(int symbol, int term) {
    return levels[symbol * terms + term];
  }

  /** The largest slope that a symbol can have. */
  float steepest() {
    return 2 - Math.abs(ratios[terms - 1]);
  }

  /** A symbol's value of something that is linear in the responses, given it for each level. */
  float mix(int symbol, float[] byLevel) {
    float sum = 0;
    for (int term = 0; term < terms; term++) {
      sum += ratios[term] * byLevel[level(symbol, term)];
    }
    return sum;
  }

  /** The variance of a symbol's response, given the covariances of the levels' responses. */
  float variance(int symbol, float[][] covariances) {
    float sum = 0;
    for (int term = 0; term < terms; term++) {
      sum += ratios[term] * mix(symbol, covariances[level(symbol, term)]);
    }
    return sum;
  }

  /** Adds a multiple of how much of each level's response a symbol holds. */
  void addShares(int symbol, float factor, float[] byLevel) {
    for (int term = 0; term < terms; term++) {
      byLevel[level(symbol, term)] += factor * ratios[term];
    }
  }
}
