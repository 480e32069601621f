package org.adderc.cpu.layer;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adderc.cpu.kernel.Aligned;
import org.adderc.cpu.kernel.Arithmetic;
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

/**
 * A layer with its vectors along filters, and an output position in each row of a tile: for fully
 * connected layers, and for planes too small to fill vectors.
 *
 * <p>A unit is one group of a bundle of images, for one thread's share of the filters.
 */
final class FilterLanes implements Step {
  /** The positions that share one pass over the weights. */
  private static final int MAX_POSITIONS = 64;

  /** What it takes to move one value into a tile's order, or out of it. */
  private static final int MOVE_CYCLES = 2;

  /** A span of filters, with a tile for each span of rows. */
  @SuppressWarnings("ArrayRecordComponent") // A table that is never compared.
  private record Panel(Span filters, Steps[] steps, List<Kernel<Tile>> tiles) {}

  private final Layer layer;
  private final int input;
  private final int plane;
  private final int inputPlane;
  private final int depth;
  private final int bundle;
  private final int shares;
  private final Patches fullBundle;
  private final Patches lastBundle;
  private final Span[] rows;
  private final Panel[] panels;
  private final PackedFilters packed;
  private final TermSums termSums;
  private final Epilogue epilogue;

  /** For adder layers, one vector of filters whose sums are Σx. */
  private final List<Panel> inputPanel;

  private final float[] least = new float[Machine.LANES];
  private final int width;
  private final int seedStart;
  private final int sumsStart;
  private final int transposedStart;

  FilterLanes(Layer layer, int input, Destination destination, Layer.Setting setting) {
    this.layer = layer;
    this.input = input;
    plane = layer.geometry.outputPlane();
    inputPlane = layer.geometry.inputPlane();
    depth = layer.depth();
    bundle = bundle(layer);
    Tiling tiling = Tiling.best(bundle * plane, layer.filters);
    List<Span> rowSpans = tiling.rows(bundle * plane);
    rows = rowSpans.toArray(Span[]::new);
    fullBundle = new Patches(layer, rowSpans, bundle, setting.kernels());
    lastBundle =
        layer.images % bundle == 0
            ? fullBundle
            : new Patches(layer, rowSpans, layer.images % bundle, setting.kernels());

    List<Span> columns = tiling.columns(layer.filters);
    Map<Integer, Steps[]> steps = new HashMap<>();
    panels = new Panel[columns.size()];
    for (int index = 0; index < panels.length; index++) {
      Span span = columns.get(index);
      Steps[] blocks = steps.computeIfAbsent(span.size(), size -> Steps.blocks(depth, size));
      panels[index] = panel(span, blocks, setting.kernels());
    }
    Span oneVector = new Span(0, Machine.LANES);
    inputPanel =
        layer.isAdder()
            ? List.of(panel(oneVector, Steps.blocks(depth, 0), setting.kernels()))
            : List.of();
    Arrays.fill(least, Arithmetic.LEAST);

    shares = Math.min(setting.threads(), panels.length);
    packed = layer.pack(columns, setting.cache());
    epilogue = layer.epilogue(packed, destination, setting.kernels());
    width = tiling.panel();
    int height = rows[rows.length - 1].end();
    seedStart = Aligned.START + Tiling.wholeVectors(fullBundle.size());
    sumsStart = seedStart + height * width;
    termSums = new TermSums(layer.terms, height * width, setting.kernels());
    transposedStart = sumsStart + termSums.size();
  }

  private Panel panel(Span filters, Steps[] steps, KernelSet kernels) {
    int vectors = filters.size() / Machine.LANES;
    return new Panel(
        filters,
        steps,
        Arrays.stream(rows)
            .map(row -> kernels.tile(layer.arithmetic(), row.size(), vectors))
            .toList());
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
    int columns = layer.filters + (layer.isAdder() ? Machine.LANES : 0);
    double tiles = Tiling.best(positions, columns).cycles(positions, columns) * layer.depth();
    double moves = (double) positions * (layer.depth() + layer.filters) * MOVE_CYCLES;
    return (tiles * layer.terms + moves) * layer.groups * Math.ceilDiv(layer.images, bundle(layer));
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
    return transposedStart + width * plane;
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    int unitsPerShare = units() / shares;
    for (int unit = from; unit < to; unit++) {
      int share = unit / unitsPerShare;
      int group = unit % layer.groups;
      int firstImage = unit % unitsPerShare / layer.groups * bundle;
      int images = Math.min(bundle, layer.images - firstImage);

      int planes = input + (firstImage * layer.groups + group) * layer.channels * inputPlane;
      (images == bundle ? fullBundle : lastBundle).gather(frame.arena(), planes, scratch.values());
      seed(scratch);
      int end = Span.boundary(panels.length, shares, share + 1);
      for (int index = Span.boundary(panels.length, shares, share); index < end; index++) {
        Span filters = panels[index].filters();
        for (int term = 0; term < layer.terms; term++) {
          int origin = packed.start(group, filters, term);
          sum(panels[index], packed.words(), origin, scratch, sumsStart + termSums.offset(term));
        }
        termSums.combine(scratch, sumsStart);
        for (int image = 0; image < images; image++) {
          write(frame.arena(), scratch, image, firstImage + image, group, filters);
        }
      }
    }
  }

  /** Sets what the sums start from: zero, or −½Σx. */
  private void seed(Scratch scratch) {
    float[] values = scratch.values();
    Arrays.fill(values, seedStart, sumsStart, 0);
    if (!inputPanel.isEmpty()) {
      sum(inputPanel.getFirst(), least, 0, scratch, sumsStart);
      for (int row = 0; row < sumsStart - seedStart; row += width) {
        Arrays.fill(
            values, seedStart + row, seedStart + row + width, -0.5f * values[sumsStart + row]);
      }
    }
  }

  /** Takes a block of weights through all rows before the next, so it is fetched only once. */
  private void sum(Panel panel, float[] weights, int origin, Scratch scratch, int target) {
    float[] values = scratch.values();
    Sums sums = scratch.sums();
    int step = 0;
    for (Steps steps : panel.steps()) {
      int start = step == 0 ? seedStart : target;
      for (int index = 0; index < rows.length; index++) {
        Span span = rows[index];
        sums.from(values, start + span.start() * width, width);
        sums.into(values, target + span.start() * width, width);
        int first = span.start() * depth + step * span.size();
        panel.tiles().get(index).get().run(values, first, weights, origin, steps, sums);
      }
      step += steps.count();
    }
  }

  private void write(
      float[] arena, Scratch scratch, int inBundle, int image, int group, Span span) {
    float[] values = scratch.values();
    int count = Math.min(span.size(), layer.filters - span.start());
    for (int position = 0; position < plane; position++) {
      int from = sumsStart + (inBundle * plane + position) * width;
      for (int filter = 0; filter < count; filter++) {
        values[transposedStart + filter * plane + position] = values[from + filter];
      }
    }
    int first = group * layer.filters + span.start();
    epilogue.write(arena, scratch, transposedStart, plane, image, first, count, 0, plane);
  }
}
