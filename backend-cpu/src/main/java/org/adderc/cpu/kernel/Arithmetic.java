package org.adderc.cpu.kernel;

/** How a {@link Tile} takes a vector's element x and a scalar w into a sum. */
public enum Arithmetic {
  /** sum + x·w. */
  PRODUCT(1, 0),

  /**
   * sum + max(x, w), comparing the floats' bits as integers. That is right unless both are
   * negative.
   */
  MAX_SUM(1, 0),

  /**
   * sum + 2·max(x, w) for each of the two 8-bit levels in a word's halves. The sum's bits are a
   * 32-bit integer.
   */
  PAIRS(2, 8),

  /**
   * The same for four levels of 6 bits in a word's bytes. Sums stay in bytes for as many steps as
   * cannot overflow one: here 4.
   */
  QUADS_6(4, 6),

  /** For 8 steps. */
  QUADS_5(4, 5),

  /** For 16 steps. */
  QUADS_4(4, 4);

  private final int pairsPerWord;
  private final int bits;

  Arithmetic(int pairsPerWord, int bits) {
    this.pairsPerWord = pairsPerWord;
    this.bits = bits;
  }

  /** The fastest for levels from 0 to this one. */
  public static Arithmetic forLevels(int top) {
    for (Arithmetic quads : new Arithmetic[] {QUADS_4, QUADS_5, QUADS_6}) {
      if (top <= quads.topLevel()) {
        return quads;
      }
    }
    return PAIRS;
  }

  /** The (x, w) pairs in one word of each. */
  public int pairsPerWord() {
    return pairsPerWord;
  }

  public boolean isInteger() {
    return bits > 0;
  }

  /** The highest level that an integer one takes. */
  public int topLevel() {
    return (1 << bits) - 1;
  }

  /** The steps of one call of its tiles must be a multiple of this. */
  public int stepsPerTurn() {
    return pairsPerWord == 4 ? 4 : 1;
  }

  /** The w for which every max yields x, so that an adder's tiles can take Σx. */
  public float least() {
    return isInteger() ? 0 : -0f;
  }
}
