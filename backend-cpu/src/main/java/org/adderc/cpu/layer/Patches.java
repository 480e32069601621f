package org.adderc.cpu.layer;

import java.util.Arrays;
import java.util.List;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Machine;
import org.adderc.cpu.kernel.Mover;
import org.adderc.cpu.kernel.Moves;
import org.adderc.cpu.kernel.Span;
import org.adderc.ir.index.WindowTaps;

/** Packs the patch of each output position of some images as the scalars of a tile's row. */
final class Patches {
  private final Layer layer;
  private final List<Span> rows;
  private final Moves[] moves;
  private final Mover mover;

  /** The steps that the layer has, before any that fill a turn. */
  private final int gathered;

  /** Rows count positions, image after image. Those past the last image are padding. */
  Patches(Layer layer, List<Span> rows, int images, KernelSet kernels) {
    this.layer = layer;
    this.rows = rows;
    this.gathered = layer.channels * layer.geometry.window().taps();
    this.mover = kernels.mover(layer.geometry.stride());
    int[][] inPlane = layer.geometry.sources();
    this.moves = rows.stream().map(span -> moves(inPlane, span, images)).toArray(Moves[]::new);
  }

  private Moves moves(int[][] inPlane, Span span, int images) {
    Geometry geometry = layer.geometry;
    int imageSize = layer.groups * layer.channels * geometry.inputPlane();
    int[] sources = new int[inPlane.length * span.size()];
    for (int index = 0; index < sources.length; index++) {
      int row = span.start() + index % span.size();
      int image = row / geometry.outputPlane();
      int source = inPlane[index / span.size()][row % geometry.outputPlane()];
      boolean isPadding = image >= images || source == WindowTaps.PADDING;
      sources[index] = isPadding ? Moves.PADDING : image * imageSize + source;
    }
    return Moves.of(sources, geometry.stride(), geometry.inputPlane(), sources.length);
  }

  /** The scratch that they take, from its start. */
  int size() {
    return Math.multiplyExact(rows.getLast().end(), layer.depth()) + Machine.LANES;
  }

  /** For one group, whose planes in the first image start at {@code from}. */
  void gather(float[] arena, int from, float[] scratch) {
    for (int index = 0; index < moves.length; index++) {
      int to = rows.get(index).start() * layer.depth();
      mover.run(moves[index], arena, from, scratch, to, layer.channels, layer.encoding.padding());
      // Steps that only fill a turn must add nothing to Σx.
      int height = rows.get(index).size();

      Arrays.fill(scratch, to + gathered * height, to + layer.depth() * height, 0);
    }
  }
}
