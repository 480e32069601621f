package org.adderc.cpu.operator;

/** Packs a float and its position into a long, so that one comparison orders both. */
final class Ranks {
  private Ranks() {}

  /** An int that orders as the floats do. Both zeros are equal, and NaN is the largest. */
  static int of(float value) {
    return flipNegative(Float.floatToIntBits(value + 0f));
  }

  /** The float that has a rank. */
  static float value(int rank) {
    return Float.intBitsToFloat(flipNegative(rank));
  }

  private static int flipNegative(int bits) {
    return bits ^ ((bits >> 31) & Integer.MAX_VALUE);
  }

  /** Orders by rank, and equal ranks by the unsigned tie-break, which a cast to int gives back. */
  static long key(int rank, int tieBreak) {
    return ((long) rank << Integer.SIZE) | Integer.toUnsignedLong(tieBreak);
  }
}
