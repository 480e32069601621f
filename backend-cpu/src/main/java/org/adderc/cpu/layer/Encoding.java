package org.adderc.cpu.layer;

import java.util.Arrays;
import org.adderc.core.Tensor;
import org.adderc.cpu.kernel.Arithmetic;
import org.adderc.cpu.step.Storage;
import org.adderc.ir.op.Op;

/**
 * How a layer's weights and inputs become the 32-bit words that its tiles compare.
 *
 * <p>Adder layers rest on |x − w| = 2·max(x, w) − x − w. Σw is known now and Σx is shared by all
 * filters, which leaves one max and one add per pair.
 */
sealed interface Encoding {
  Arithmetic arithmetic();

  /** The word that stands for a padded position. */
  float padding();

  /**
   * Writes the words of one row of weights, channel by channel and then tap by tap.
   *
   * @return c, such that Σ|x − w| = 2·Σmax(x, word) − Σx − c
   */
  double encode(Tensor weights, int filter, int taps, float[] words);

  /** A convolution's. */
  record Product() implements Encoding {
    @Override
    public Arithmetic arithmetic() {
      return Arithmetic.PRODUCT;
    }

    @Override
    public float padding() {
      return 0;
    }

    @Override
    public double encode(Tensor weights, int filter, int taps, float[] words) {
      System.arraycopy(weights.floats(), filter * words.length, words, 0, words.length);
      return 0;
    }
  }

  /**
   * A float adder layer's. Its tiles need weights that are not negative. Signed inputs and their
   * weights are both raised by {@code shift}. Other inputs need none: against them, a negative
   * weight counts as 0 plus a constant.
   */
  record Distance(float shift) implements Encoding {
    static Distance forSignedInputs(Tensor weights) {
      float lowest = 0;
      for (float weight : weights.floats()) {
        // A weight that is not finite spoils its own filter, and must not spoil the others.
        lowest = Float.isFinite(weight) ? Math.min(lowest, weight) : lowest;
      }
      return new Distance(Math.abs(lowest));
    }

    @Override
    public Arithmetic arithmetic() {
      return Arithmetic.MAX_SUM;
    }

    @Override
    public float padding() {
      return shift;
    }

    @Override
    public double encode(Tensor weights, int filter, int taps, float[] words) {
      float[] values = weights.floats();
      double constant = 0;
      for (int index = 0; index < words.length; index++) {
        float raised = values[filter * words.length + index] + shift;
        words[index] = raised > 0 ? raised : 0;
        constant += raised;
      }
      return constant;
    }
  }

  /**
   * An integer adder layer's, as {@link Storage.Words} has its input. Steps that only fill a turn
   * have the top level, so their max does not depend on what they read.
   */
  record InWords(Arithmetic arithmetic, int zeroPoint) implements Encoding {
    /** A float holds every whole number up to this. */
    private static final int EXACT = 1 << 24;

    static InWords of(Storage.Words input) {
      return new InWords(Arithmetic.forLevels(input.top()), input.levels().zeroPoint());
    }

    /**
     * How much of a filter's constant goes into its bias, instead of leaving its sum exactly. A
     * rounding that moves by one bit can move a level in the next layer, so one-term layers keep
     * the split that stored models were calibrated with: all of Σw, over whole pairs of channels.
     * That holds while the sums fit a float.
     */
    static double keptInBias(Op.IntegerAdderConv layer, int channels, double weightSum) {
      int taps = layer.window().taps();
      boolean fits = 2L * 255 * channels * taps <= EXACT;
      return layer.terms() == 1 && fits ? weightSum + channels % 2 * taps * layer.zeroPoint() : 0;
    }

    @Override
    public float padding() {
      return filledWith(zeroPoint);
    }

    float filledWith(int level) {
      return Storage.filled(arithmetic.pairsPerWord(), level);
    }

    /** What filling words and turns adds to the constant of a row with so many steps. */
    long filling(int channels, int taps, int depth) {
      int perWord = arithmetic.pairsPerWord();
      int words = Math.ceilDiv(channels, perWord);
      long ofWords = (long) (words * perWord - channels) * taps * zeroPoint;
      return ofWords + 2L * (depth - words * taps) * perWord * arithmetic.topLevel();
    }

    @Override
    public double encode(Tensor weights, int filter, int taps, float[] words) {
      byte[] levels = weights.bytes();
      int channels = weights.dimension(1);
      int perWord = arithmetic.pairsPerWord();
      long constant = filling(channels, taps, words.length);
      int step = 0;
      for (int first = 0; first < channels; first += perWord) {
        for (int tap = 0; tap < taps; tap++) {
          int word = 0;
          for (int channel = first + perWord - 1; channel >= first; channel--) {
            int level = zeroPoint;
            if (channel < channels) {
              level = Byte.toUnsignedInt(levels[(filter * channels + channel) * taps + tap]);
              constant += level;
            }
            word = (word << (Integer.SIZE / perWord)) | level;
          }
          words[step++] = Float.intBitsToFloat(word);
        }
      }
      Arrays.fill(words, step, words.length, filledWith(arithmetic.topLevel()));
      return (double) constant;
    }
  }
}
