package org.adderc.cpu.layer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adderc.cpu.kernel.Aligned;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Machine;
import org.adderc.cpu.kernel.Mover;
import org.adderc.cpu.kernel.Moves;
import org.adderc.cpu.kernel.Span;
import org.adderc.cpu.kernel.Sweep;
import org.adderc.cpu.kernel.Tiling;
import org.adderc.cpu.step.Scratch;
import org.adderc.ir.op.Window;

/** Cuts a plane into bands of output positions, and makes the {@link Copies} that a band reads. */
final class Staging {
  /** Where in the scratch the first channel is staged. */
  static final int START = Aligned.START;

  /** The floats of a cache line, or of a vector if that is more. */
  static final int LINE = Math.max(16, Machine.LANES);

  /**
   * Output positions in row-major order.
   *
   * @param moves stage one channel for them
   * @param inputs the part of an input plane that they read
   */
  record Band(int start, int size, Moves moves, Span inputs) {}

  private final Geometry geometry;
  private final Copies copies;
  private final Mover mover;
  private final int bandSize;
  private final int[] tapOffsets;

  /** For each copy, how many positions it reaches beyond the band. */
  private final int[] halos;

  /** Where each copy starts, and then where the last one ends. */
  private final int[] starts;

  private final List<Band> bands = new ArrayList<>();

  /**
   * Plans the bands.
   *
   * @param wanted the most positions that a band should have
   * @param panel bands are a multiple of this long
   * @param multiple if the plane is large enough, the number of bands is a multiple of this
   */
  Staging(Geometry geometry, int wanted, int panel, int multiple, KernelSet kernels) {
    this.geometry = geometry;
    mover = kernels.mover(geometry.stride());
    int plane = geometry.outputPlane();
    // A remainder joins the bands before it: alone, it would read every weight for a few positions.
    int panels = Math.max(1, Tiling.wholeVectors(plane) / panel);
    int count = Math.ceilDiv(panels, Math.clamp(wanted / panel, 1, Scratch.ROW / panel - 1));
    count = Math.min(panels, Math.ceilDiv(count, multiple) * multiple);
    bandSize = Tiling.wholeVectors(plane) - Span.boundary(panels, count, count - 1) * panel;

    Window.Axis rows = geometry.window().axis(0);
    long reach = (long) (rows.extent() - 1) / rows.stride() * geometry.inner().outputPlane();
    copies = new Copies(geometry, 1, reach < (long) (rows.kernel() - 1) * bandSize);
    tapOffsets = new int[geometry.window().taps()];
    halos = new int[copies.count()];
    starts = new int[copies.count() + 1];
    layOutCopies();
    for (int index = 0; index < count; index++) {
      Span span = Span.part(panels, count, index);
      int start = span.start() * panel;
      bands.add(band(start, index + 1 < count ? span.size() * panel : plane - start));
    }
  }

  /** The floats that one channel takes for each position of a long band. */
  static int copiesOf(Geometry geometry) {
    Window.Axis rows = geometry.window().axis(0);
    return geometry.window().taps() / rows.kernel() * Math.min(rows.kernel(), rows.stride());
  }

  /** An odd number of lines: rows that far apart do not compete for the same sets of the cache. */
  static int pitch(int length) {
    return (Math.ceilDiv(length, LINE) | 1) * LINE;
  }

  private void layOutCopies() {
    for (int tap = 0; tap < tapOffsets.length; tap++) {
      halos[copies.copy(tap)] = Math.max(halos[copies.copy(tap)], copies.shift(tap));
    }
    for (int copy = 0; copy < halos.length; copy++) {
      int size = Math.ceilDiv(bandSize + halos[copy], LINE) * LINE;
      starts[copy + 1] = Math.addExact(starts[copy], size);
    }
    Arrays.setAll(tapOffsets, tap -> starts[copies.copy(tap)] + copies.shift(tap));
  }

  private Band band(int start, int size) {
    int[] sources = new int[starts[halos.length]];
    Arrays.fill(sources, Moves.UNUSED);
    for (int copy = 0; copy < halos.length; copy++) {
      for (int index = 0; index < Tiling.wholeVectors(size) + halos[copy]; index++) {
        boolean isRead = index < size + halos[copy];
        sources[starts[copy] + index] =
            isRead ? copies.source(copy, start + index, 0) : Moves.PADDING;
      }
    }
    int first = Integer.MAX_VALUE;
    int last = 0;
    for (int source : sources) {
      first = source < 0 ? first : Math.min(first, source);
      last = Math.max(last, source);
    }
    Span inputs = new Span(Math.min(first, last), last - Math.min(first, last) + 1);
    Moves moves = Moves.of(sources, geometry.stride(), geometry.inputPlane(), channelStride());
    return new Band(start, size, moves, inputs);
  }

  List<Band> bands() {
    return bands;
  }

  /** The columns of the longest band, in whole vectors. */
  int bandSize() {
    return bandSize;
  }

  /** The distance between channels, which leaves room for the last move to overshoot. */
  int channelStride() {
    return pitch(starts[halos.length] + Machine.LANES);
  }

  /** The scratch that this many channels take, with room for a sweep to read past the last. */
  int size(int channels) {
    return Math.addExact(Math.multiplyExact(channels, channelStride()), Sweep.WIDTH);
  }

  /** For each tap, where a band's first position reads within a channel. */
  int[] tapOffsets() {
    return tapOffsets.clone();
  }

  /** The same for each channel in turn, where they lie a distance apart. */
  int[] offsets(int channels, int pitch) {
    int[] offsets = new int[channels * tapOffsets.length];
    for (int index = 0; index < offsets.length; index++) {
      int channel = index / tapOffsets.length;
      offsets[index] = channel * pitch + tapOffsets[index % tapOffsets.length];
    }
    return offsets;
  }

  /** Stages some channels, whose planes start at {@code from}, into the scratch at {@code to}. */
  void stage(
      Band band, float[] source, int from, int channels, float padding, float[] target, int to) {
    mover.run(band.moves(), source, from, target, to, channels, padding);
  }
}
