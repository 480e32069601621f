package org.adderc.cpu.kernel;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A gather, compiled to whole-vector copies. Each move loads evenly spaced values, replaces some
 * lanes by padding, and stores the vector; the next move overwrites any lanes that were not its
 * own.
 *
 * <p>So a source needs {@link #MARGIN} readable values on each side, and the target one spare
 * vector at its end.
 */
public final class Moves {
  /** The source of a position that holds padding. */
  public static final int PADDING = -1;

  /** The source of a position that nothing reads. */
  public static final int UNUSED = -2;

  public static final int MARGIN = Sweep.WIDTH;

  /** So many share a move's mask and indexes. More would compete for one set of the cache. */
  static final int CHANNELS_AT_ONCE = 8;

  /**
   * For each move: where it reads, where it writes, and a bit for each lane that is not padding.
   */
  final int[] table;

  final int stride;
  final int sourcePitch;
  final int targetPitch;

  /** 1 where a channel's last move reaches into the next channel, which must come after it. */
  final int channelsAtOnce;

  private Moves(int[] table, int stride, int sourcePitch, int targetPitch) {
    boolean overlaps = table.length > 0 && table[table.length - 2] + Machine.LANES > targetPitch;
    this.channelsAtOnce = overlaps ? 1 : CHANNELS_AT_ONCE;
    this.sourcePitch = sourcePitch;
    this.targetPitch = targetPitch;
    this.table = table;
    this.stride = stride;
  }

  /**
   * Compiles "position i takes {@code sources[i]}", where neighbours mostly lie a stride apart. The
   * pitches are the distances from one channel to the next.
   */
  public static Moves of(int[] sources, int stride, int sourcePitch, int targetPitch) {
    IntStream.Builder table = IntStream.builder();
    // A move of nothing but padding still reads, so it reads where another does.
    int idle = Arrays.stream(sources).filter(source -> source >= 0).findFirst().orElse(0);
    int position = 0;
    while (position < sources.length) {
      if (sources[position] == UNUSED) {
        position++;
        continue;
      }
      int limit = Math.min(Machine.LANES, sources.length - position);
      int pattern = 0;
      int origin = idle;
      int lane = 0;
      for (; lane < limit; lane++) {
        int source = sources[position + lane];
        if (source >= 0) {
          if (pattern != 0 && source != origin + lane * stride) {
            break;
          }
          origin = source - lane * stride;
          pattern |= 1 << lane;
        }
      }
      table.add(origin).add(position).add(pattern);
      position += lane;
    }
    return new Moves(table.build().toArray(), stride, sourcePitch, targetPitch);
  }

  /** The scalar form of {@link Mover}, for any stride. */
  static void apply(
      Moves moves, float[] source, int from, float[] target, int to, int channels, float padding) {
    for (int channel = 0; channel < channels; channel++) {
      applyOnce(
          moves,
          source,
          from + channel * moves.sourcePitch,
          target,
          to + channel * moves.targetPitch,
          padding);
    }
  }

  private static void applyOnce(
      Moves moves, float[] source, int from, float[] target, int to, float padding) {
    int[] table = moves.table;
    for (int move = 0; move < table.length; move += 3) {
      int read = from + table[move];
      int write = to + table[move + 1];
      int pattern = table[move + 2];
      for (int lane = 0; lane < Machine.LANES; lane++) {
        boolean isRead = (pattern >> lane & 1) != 0;
        target[write + lane] = isRead ? source[read + lane * moves.stride] : padding;
      }
    }
  }
}
