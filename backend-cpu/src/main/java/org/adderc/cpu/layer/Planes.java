package org.adderc.cpu.layer;

import static org.adderc.cpu.kernel.Machine.LANES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adderc.cpu.kernel.Aligned;
import org.adderc.cpu.kernel.Fold;
import org.adderc.cpu.kernel.Kernel;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Mover;
import org.adderc.cpu.kernel.Moves;
import org.adderc.cpu.kernel.Rows;
import org.adderc.cpu.kernel.Span;
import org.adderc.cpu.kernel.Stencil;
import org.adderc.cpu.kernel.Tiling;
import org.adderc.cpu.step.Scratch;
import org.adderc.ir.index.WindowTaps;
import org.jspecify.annotations.Nullable;

/**
 * Slides stencils over planes that are each read by filters of their own. A unit is one band of
 * positions, for one bundle of filters of one image.
 *
 * <p>A vector's lanes have windows that lie side by side in the input. Where a stride or the end of
 * a row leaves some lanes with no output, the others are then moved together.
 */
final class Planes {
  /** The sums of a unit, which should stay in the nearest cache. */
  private static final int UNIT_FLOATS = 3 * 1024;

  /** The filters that a bundle has at least, for which moves pay. It fills words too. */
  private static final int SMALLEST_BUNDLE = 2 * Stencil.ROWS;

  /**
   * The filters of all planes.
   *
   * @param perPlane how many neighbours read the same plane
   * @param rounds how many times each goes over its window
   * @param entries for each, the value that its sums start from and then the weights of each step
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Filters(Fold fold, int perPlane, int rounds, float padding, float[][] entries) {}

  /**
   * Some output positions.
   *
   * @param lanes of the vectors that cover them
   * @param reads where in the table its reads start
   * @param picks move the outputs together, if they are apart
   */
  private record Band(Span positions, int lanes, int reads, @Nullable Moves picks) {}

  private final int images;
  private final int count;
  private final int perPlane;
  private final int steps;
  private final float padding;
  private final int inputPlane;
  private final int bundle;
  private final int bundles;
  private final Band[] bands;
  private final Kernel<Stencil> stencil;
  private final @Nullable Mover picker;
  private final float[] table;
  private final int entrySize;

  /** The distance between rows of sums. */
  final int pitch;

  Planes(Geometry geometry, int images, Filters filters, KernelSet kernels) {
    this.images = images;
    count = filters.entries().length;
    perPlane = filters.perPlane();
    steps = filters.rounds() * geometry.window().taps();
    padding = filters.padding();
    inputPlane = geometry.inputPlane();
    entrySize = filters.entries()[0].length;

    Span[] spans = cut(geometry);
    int[][] lanes = Arrays.stream(spans).map(span -> lanes(geometry, span)).toArray(int[][]::new);
    int longest = Arrays.stream(lanes).flatMapToInt(Arrays::stream).max().orElseThrow() + 1;
    pitch = Staging.pitch(longest + LANES);
    bands = new Band[spans.length];
    int size = entry(count);
    for (int index = 0; index < bands.length; index++) {
      bands[index] = band(spans[index], lanes[index], size, geometry.stride());
      size = Math.addExact(size, Math.multiplyExact(bands[index].lanes() / LANES, 2 * steps + 1));
    }
    table = new float[size];
    writeEntries(filters.entries());
    Arrays.stream(bands).forEach(this::startReads);
    WindowTaps taps = geometry.taps();
    for (int step = 0; step < steps; step++) {
      int[] sources = taps.sources(step % geometry.window().taps());
      for (int index = 0; index < bands.length; index++) {
        writeReads(bands[index], lanes[index], step, sources);
      }
    }

    bundle = Math.max(1, UNIT_FLOATS / pitch / SMALLEST_BUNDLE) * SMALLEST_BUNDLE;
    bundles = Math.ceilDiv(count, bundle);
    stencil = kernels.stencil(filters.fold());
    boolean hasPicks = Arrays.stream(bands).anyMatch(band -> band.picks() != null);
    picker = hasPicks ? kernels.mover(geometry.stride()) : null;
  }

  /** Cuts the output plane into bands, which start at whole vectors. */
  private static Span[] cut(Geometry geometry) {
    int plane = geometry.outputPlane();
    int most = Math.max(1, UNIT_FLOATS / SMALLEST_BUNDLE / geometry.stride() / LANES);
    List<Span> spans = new ArrayList<>();
    for (Span vectors : Span.evenly(Math.ceilDiv(plane, LANES), most)) {
      int start = vectors.start() * LANES;
      spans.add(new Span(start, Math.min(vectors.size() * LANES, plane - start)));
    }
    return spans.toArray(Span[]::new);
  }

  /**
   * How many filters from this one on a call takes. Where their planes are not evenly spaced, or
   * too few are left, all its rows have the same filter.
   */
  private int together(int filter) {
    return perPlane == 1 && filter < count / Stencil.ROWS * Stencil.ROWS ? Stencil.ROWS : 1;
  }

  /** Where the entries of the call that starts with a filter lie in the table. */
  private int entry(int filter) {
    int inFullCalls = perPlane == 1 ? Math.min(filter, count / Stencil.ROWS * Stencil.ROWS) : 0;
    return Math.multiplyExact(inFullCalls + (filter - inFullCalls) * Stencil.ROWS, entrySize);
  }

  private void writeEntries(float[][] entries) {
    for (int filter = 0; filter < count; filter += together(filter)) {
      for (int index = 0; index < entrySize * Stencil.ROWS; index++) {
        table[entry(filter) + index] =
            entries[filter + index % together(filter)][index / Stencil.ROWS];
      }
    }
  }

  /** For each of some positions, its lane, counted through all their vectors. */
  private static int[] lanes(Geometry geometry, Span positions) {
    int[] lanes = new int[positions.size()];
    long corner = geometry.corner(positions.start());
    for (int index = 1; index < lanes.length; index++) {
      long next = geometry.corner(positions.start() + index);
      int room = LANES - lanes[index - 1] % LANES;
      boolean fits = next > corner && next - corner < room;
      lanes[index] = lanes[index - 1] + (fits ? (int) (next - corner) : room);
      corner = next;
    }
    return lanes;
  }

  private Band band(Span positions, int[] lanes, int reads, int stride) {
    int used = lanes[lanes.length - 1] + 1;
    Moves picks = used == lanes.length ? null : Moves.of(lanes, stride, pitch, pitch);
    return new Band(positions, Tiling.wholeVectors(used), reads, picks);
  }

  /** Makes every lane padding, and marks the end of each vector's steps. */
  private void startReads(Band band) {
    float allSet = Float.intBitsToFloat(-1);
    for (int vector = 0; vector < band.lanes() / LANES; vector++) {
      for (int step = 0; step < steps; step++) {
        table[read(band, vector, step) + 1] = allSet;
      }
      table[read(band, vector, steps)] = allSet;
    }
  }

  /** A read may start before its plane, so distances count from a vector before that. */
  private void writeReads(Band band, int[] lanes, int step, int[] sources) {
    for (int index = 0; index < lanes.length; index++) {
      int source = sources[band.positions().start() + index];
      if (source != WindowTaps.PADDING) {
        int lane = lanes[index] % LANES;
        int read = read(band, lanes[index] / LANES, step);
        int padded = Float.floatToRawIntBits(table[read + 1]) & ~(1 << lane);
        table[read] = Float.intBitsToFloat(LANES + source - lane);
        table[read + 1] = Float.intBitsToFloat(padded);
      }
    }
  }

  private int read(Band band, int vector, int step) {
    return band.reads() + vector * (2 * steps + 1) + 2 * step;
  }

  int units() {
    return images * bundles * bands.length;
  }

  long cycles() {
    long lanes = Arrays.stream(bands).mapToLong(Band::lanes).sum();
    return 2L * images * count * steps * lanes / LANES;
  }

  int scratchSize() {
    return 2 * bundle * pitch + Moves.MARGIN;
  }

  int image(int unit) {
    return unit / bands.length / bundles;
  }

  /** A unit's first filter. */
  int first(int unit) {
    return unit / bands.length % bundles * bundle;
  }

  int count(int unit) {
    return Math.min(bundle, count - first(unit));
  }

  Span positions(int unit) {
    return bands[unit % bands.length].positions();
  }

  /**
   * Takes a unit's sums of the value at {@code input}, and returns where in the scratch they lie.
   */
  int sum(int unit, float[] arena, int input, Scratch scratch) {
    Band band = bands[unit % bands.length];
    float[] values = scratch.values();
    int first = first(unit);
    int end = first + count(unit);
    int planes = input + image(unit) * (count / perPlane) * inputPlane - LANES;
    int picked = Aligned.START;
    int sums = picked + bundle * pitch;
    Rows rows = scratch.rows().size(Stencil.ROWS, band.lanes()).other(band.reads(), 0);
    for (int filter = first; filter < end; filter += together(filter)) {
      int apart = together(filter) > 1 ? 1 : 0;
      rows.source(planes + filter / perPlane * inputPlane, apart * inputPlane);
      rows.target(sums + (filter - first) * pitch, apart * pitch).table(entry(filter), 0);
      stencil.get().run(arena, values, table, padding, rows);
    }
    if (picker == null || band.picks() == null) {
      return sums;
    }
    picker.run(band.picks(), values, sums, values, picked, end - first, 0);
    return picked;
  }
}
