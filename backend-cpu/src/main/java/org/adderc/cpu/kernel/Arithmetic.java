package org.adderc.cpu.kernel;

/** How a {@link Tile} takes a vector's element x and a scalar w into a sum. */
public enum Arithmetic {
  /** sum + x·w. */
  PRODUCT,

  /**
   * sum + max(x, w), comparing the floats' bits as integers. That is right unless both are
   * negative.
   */
  MAX_SUM,

  /**
   * The same for words that each hold two 8-bit levels, one in each half. The halves are summed in
   * 16 bits, and join the float sum when the tile ends.
   */
  PAIR_MAX_SUM;

  /** The w for which both kinds of max yield x, so that their tiles can take Σx. */
  public static final float LEAST = -0f;
}
