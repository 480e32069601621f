package org.adderc.cpu.kernel;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector forms of {@link Mover}. A move's mask is made from its bits: loading one from an array
 * would straddle cache lines, and cost as much as the move.
 */
final class VectorMoves {
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  static final int LANES = FLOATS.length();

  /** Apart, so that a short run does not pay for loading the shuffle and mask classes. */
  private static final class Lanes {
    static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
    static final IntVector BITS =
        IntVector.fromArray(INTS, IntStream.range(0, LANES).map(lane -> 1 << lane).toArray(), 0);
    static final VectorShuffle<Float> EVENS =
        VectorShuffle.fromOp(FLOATS, lane -> 2 * lane % LANES);
    static final VectorMask<Float> LOWER_HALF = FLOATS.indexInRange(0, LANES / 2);
  }

  private VectorMoves() {}

  /** The mask that has a bit for each lane. */
  static VectorMask<Float> lanesOf(int bits) {
    return Lanes.BITS.and(bits).eq(Lanes.BITS).cast(FLOATS);
  }

  static Mover of(int stride) {
    return stride == 1 ? VectorMoves::adjacent : VectorMoves::everyOther;
  }

  static void adjacent(
      Moves moves, float[] source, int from, float[] target, int to, int channels, float padding) {
    int[] table = moves.table;
    FloatVector pad = FloatVector.broadcast(FLOATS, padding);
    for (int first = 0; first < channels; first += moves.channelsAtOnce) {
      int extent = Math.min(moves.channelsAtOnce, channels - first) * moves.targetPitch;
      for (int move = 0; move != table.length; move += 3) {
        VectorMask<Float> isPadding = lanesOf(~table[move + 2]);
        int read = from + first * moves.sourcePitch + table[move];
        int write = to + first * moves.targetPitch + table[move + 1];
        int end = write + extent;
        do {
          FloatVector values = FloatVector.fromArray(FLOATS, source, read);
          values.blend(pad, isPadding).intoArray(target, write);
          read += moves.sourcePitch;
          write += moves.targetPitch;
        } while (write != end);
      }
    }
  }

  static void everyOther(
      Moves moves, float[] source, int from, float[] target, int to, int channels, float padding) {
    int[] table = moves.table;
    FloatVector pad = FloatVector.broadcast(FLOATS, padding);
    for (int first = 0; first < channels; first += moves.channelsAtOnce) {
      int extent = Math.min(moves.channelsAtOnce, channels - first) * moves.targetPitch;
      for (int move = 0; move != table.length; move += 3) {
        VectorMask<Float> isPadding = lanesOf(~table[move + 2]);
        int read = from + first * moves.sourcePitch + table[move];
        int write = to + first * moves.targetPitch + table[move + 1];
        int end = write + extent;
        do {
          FloatVector lower = FloatVector.fromArray(FLOATS, source, read).rearrange(Lanes.EVENS);
          FloatVector upper =
              FloatVector.fromArray(FLOATS, source, read + LANES).rearrange(Lanes.EVENS);
          upper.blend(lower, Lanes.LOWER_HALF).blend(pad, isPadding).intoArray(target, write);
          read += moves.sourcePitch;
          write += moves.targetPitch;
        } while (write != end);
      }
    }
  }
}
