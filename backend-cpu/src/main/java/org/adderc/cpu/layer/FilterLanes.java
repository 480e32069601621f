package org.adderc.cpu.layer;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adderc.cpu.kernel.Aligned;
import org.adderc.cpu.kernel.Kernel;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Machine;
import org.adderc.cpu.kernel.Span;
import org.adderc.cpu.kernel.Steps;
import org.adderc.cpu.kernel.Sums;
import org.adderc.cpu.kernel.Tile;
import org.adderc.cpu.kernel.Tiling;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.jspecify.annotations.Nullable;

/**
 * A layer with its vectors along the terms of filters, and an output position in each row of a
 * tile: for fully connected layers, and for planes too small to fill vectors.
 *
 * <p>A unit is one group of a bundle of images, for one thread's share of the filters.
 */
final class FilterLanes implements Step {
  /** The positions that share one pass over the weights. */
  private static final int MAX_POSITIONS = 64;

  /** What it takes to move one value into a tile's order, or out of it. */
  private static final int MOVE_CYCLES = 2;

  /** One width of tiles: their steps for each span of the depth, and one for each span of rows. */
  private record Panel(List<Steps> steps, List<Kernel<Tile>> tiles) {}

  private final Layer layer;
  private final int input;
  private final int plane;
  private final int groupSize;
  private final int bundle;
  private final int shares;
  private final Patches fullBundle;
  private final Patches lastBundle;
  private final List<Span> rows;
  private final Blocking blocking;
  private final PackedFilters packed;
  private final Epilogue epilogue;

  /** By their number of vectors. */
  private final Map<Integer, Panel> panels = new HashMap<>();

  /** For adder layers, one vector of filters whose sums give Σx. */
  private final @Nullable Panel inputPanel;

  private final float[] least = new float[Machine.LANES];

  private final int width;
  private final int seedStart;
  private final int sumsStart;
  private final int transposedStart;

  FilterLanes(Layer layer, int input, Destination destination, Layer.Setting setting) {
    KernelSet kernels = setting.kernels();
    this.layer = layer;
    this.input = input;
    plane = layer.geometry.outputPlane();
    groupSize = layer.channels * layer.geometry.inputPlane();
    bundle = bundle(layer);
    Tiling tiling = Tiling.best(layer.arithmetic(), bundle * plane, layer.rows());
    rows = tiling.rows(bundle * plane);
    fullBundle = new Patches(layer, rows, bundle, kernels);
    lastBundle =
        layer.images % bundle == 0
            ? fullBundle
            : new Patches(layer, rows, layer.images % bundle, kernels);

    blocking = Blocking.of(layer, tiling.panel(), tiling, tiling::columns);
    for (Blocking.Block block : blocking.blocks()) {
      for (Span tile : block.tiles()) {
        panels.computeIfAbsent(
            tile.size() / Machine.LANES, vectors -> panel(vectors, tile.size(), kernels));
      }
    }
    inputPanel = layer.isAdder() ? panel(1, 0, kernels) : null;
    Arrays.fill(least, layer.arithmetic().least());
    shares = Math.min(setting.threads(), blocking.blocks().size());
    packed = layer.pack(blocking, setting.cache());
    epilogue = layer.epilogue(packed, destination, kernels);

    width = blocking.blockHeight();
    int height = rows.getLast().end();
    seedStart = Aligned.START + Tiling.wholeVectors(fullBundle.size());
    sumsStart = seedStart + height * width;
    transposedStart = sumsStart + height * width;
  }

  private Panel panel(int vectors, int distance, KernelSet kernels) {
    return new Panel(
        blocking.depths().stream().map(steps -> Steps.of(steps.size(), distance)).toList(),
        rows.stream().map(row -> kernels.tile(layer.arithmetic(), row.size(), vectors)).toList());
  }

  private static int bundle(Layer layer) {
    int most = Math.max(1, MAX_POSITIONS / layer.geometry.outputPlane());
    return Math.ceilDiv(layer.images, Math.ceilDiv(layer.images, most));
  }

  static double cycles(Layer layer) {
    if (layer.geometry.outputPlane() > MAX_POSITIONS) {
      return Double.POSITIVE_INFINITY;
    }
    int positions = bundle(layer) * layer.geometry.outputPlane();
    int columns = layer.rows() + (layer.isAdder() ? Machine.LANES : 0);
    Tiling tiling = Tiling.best(layer.arithmetic(), positions, columns);
    double tiles = tiling.cycles(positions, columns) * layer.depth();
    double moves = (double) positions * (layer.depth() + layer.rows()) * MOVE_CYCLES;
    return (tiles + moves) * layer.groups * Math.ceilDiv(layer.images, bundle(layer));
  }

  @Override
  public long cycles() {
    return (long) cycles(layer);
  }

  @Override
  public int units() {
    return shares * layer.groups * Math.ceilDiv(layer.images, bundle);
  }

  @Override
  public int scratchSize() {
    return transposedStart + width * Tiling.wholeVectors(plane);
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    List<Blocking.Block> blocks = blocking.blocks();
    int unitsPerShare = units() / shares;

    for (int unit = from; unit < to; unit++) {
      int share = unit / unitsPerShare;
      int group = unit % layer.groups;
      int firstImage = unit % unitsPerShare / layer.groups * bundle;
      int images = Math.min(bundle, layer.images - firstImage);
      int planes = input + (firstImage * layer.groups + group) * groupSize;
      (images == bundle ? fullBundle : lastBundle).gather(frame.arena(), planes, scratch.values());
      seed(scratch);
      int end = Span.boundary(blocks.size(), shares, share + 1);
      for (int index = Span.boundary(blocks.size(), shares, share); index < end; index++) {
        Blocking.Block block = blocks.get(index);
        sum(group, block, scratch);
        for (int image = 0; image < images; image++) {
          write(frame.arena(), scratch, image, firstImage + image, group, block.filters());
        }
      }
    }
  }

  /** Sets what the sums start from: zero, or −½ of what a filter of least weights sums to. */
  private void seed(Scratch scratch) {
    float[] values = scratch.values();
    Arrays.fill(values, seedStart, sumsStart, 0);
    if (inputPanel == null) {
      return;
    }
    for (int depth = 0; depth < blocking.depths().size(); depth++) {
      sum(inputPanel, depth, least, 0, 0, scratch);
    }
    for (int row = 0; row < sumsStart - seedStart; row += width) {
      float sum = values[sumsStart + row];
      float seed =
          layer.arithmetic().isInteger()
              ? Float.intBitsToFloat(-(Float.floatToRawIntBits(sum) >>> 1))
              : -0.5f * sum;
      Arrays.fill(values, seedStart + row, seedStart + row + width, seed);
    }
  }

  private void sum(int group, Blocking.Block block, Scratch scratch) {
    for (int depth = 0; depth < blocking.depths().size(); depth++) {
      for (int index = 0; index < block.tiles().size(); index++) {
        Span tile = block.tiles().get(index);
        Panel panel = Objects.requireNonNull(panels.get(tile.size() / Machine.LANES));
        int origin = packed.start(group, block, blocking.depths().get(depth), tile);
        sum(panel, depth, packed.words(), origin, tile.start(), scratch);
      }
    }
  }

  /** Takes some weights through all rows before the next, so they are fetched only once. */
  private void sum(Panel panel, int depth, float[] weights, int origin, int left, Scratch scratch) {
    float[] values = scratch.values();
    Sums sums = scratch.sums();
    Steps steps = panel.steps().get(depth);
    int step = blocking.depths().get(depth).start();
    for (int index = 0; index < rows.size(); index++) {
      Span span = rows.get(index);
      int cell = span.start() * width + left;
      sums.from(values, (depth == 0 ? seedStart : sumsStart) + cell, width);
      sums.into(values, sumsStart + cell, width);
      int first = span.start() * layer.depth() + step * span.size();
      panel.tiles().get(index).get().run(values, first, weights, origin, steps, sums);
    }
  }

  private void write(
      float[] arena, Scratch scratch, int inBundle, int image, int group, Span filters) {
    float[] values = scratch.values();
    int pitch = Tiling.wholeVectors(plane);
    for (int position = 0; position < plane; position++) {
      int from = sumsStart + (inBundle * plane + position) * width;
      for (int row = 0; row < filters.size() * layer.terms; row++) {
        values[transposedStart + row * pitch + position] = values[from + row];
      }
    }
    int first = group * layer.filters + filters.start();
    epilogue.write(arena, scratch, transposedStart, pitch, image, first, filters.size(), 0, plane);
  }
}
