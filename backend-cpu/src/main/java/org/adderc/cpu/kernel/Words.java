package org.adderc.cpu.kernel;

/** The scalar forms of operations on the fields of a word, which travels as a float's bits. */
final class Words {
  private Words() {}

  static int bits(float word) {
    return Float.floatToRawIntBits(word);
  }

  static float of(int bits) {
    return Float.intBitsToFloat(bits);
  }

  static float largerHalves(float a, float b) {
    int low = Math.max((short) bits(a), (short) bits(b)) & 0xFFFF;
    return of(low | Math.max(bits(a) >> 16, bits(b) >> 16) << 16);
  }

  static float largerBytes(float a, float b) {
    int word = 0;
    for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
      word |= (Math.max((byte) (bits(a) >> shift), (byte) (bits(b) >> shift)) & 0xFF) << shift;
    }
    return of(word);
  }

  /** The sum of the larger of each half, for levels of 8 bits. */
  static int sumOfLargerHalves(int a, int b) {
    return Math.max(a & 0xFFFF, b & 0xFFFF) + Math.max(a >> 16, b >> 16);
  }

  /** The sum of the larger of each byte, for levels of at most 6 bits. */
  static int sumOfLargerBytes(int a, int b) {
    // A byte's top bit survives the subtraction where a is at least b, and the rest is the excess.
    int difference = (a | 0x80808080) - b;
    int tops = difference & 0x80808080;
    int larger = b + (difference & (tops - (tops >>> 7)));
    return (larger * 0x01010101) >>> 24;
  }
}
