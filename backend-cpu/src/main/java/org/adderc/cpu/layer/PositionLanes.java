package org.adderc.cpu.layer;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Machine;
import org.adderc.cpu.kernel.Span;
import org.adderc.cpu.kernel.Steps;
import org.adderc.cpu.kernel.TileStrip;
import org.adderc.cpu.kernel.Tiling;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.jspecify.annotations.Nullable;

/**
 * A layer with its vectors along output positions, and a filter in each row of a tile. Any number
 * of channels fills them, and tensors stay in the order that ONNX has them.
 *
 * <p>A unit is one band of one group of one image, for all filters or for one thread's share.
 */
final class PositionLanes implements Step {
  /** With fewer panels than this for each thread, bands would share the work out unevenly. */
  private static final int PANELS_PER_THREAD = 6;

  private static final int MOVE_CYCLES = 3;

  private final Layer layer;
  private final int input;
  private final Staging staging;
  private final Staging.Band[] bands;
  private final Span[] rows;
  private final int shares;
  private final Steps[] steps;
  private final PackedFilters packed;
  private final @Nullable InputSums inputSums;
  private final TermSums termSums;
  private final Epilogue epilogue;

  /** By band, and by span of filters. */
  private final TileStrip[][] strips;

  private final int groupInputSize;
  private final int seedStart;
  private final int sumsStart;
  private final int scratchSize;

  PositionLanes(Layer layer, int input, Destination destination, Layer.Setting setting) {
    KernelSet kernels = setting.kernels();
    int plane = layer.geometry.outputPlane();
    Tiling tiling = Tiling.best(layer.filters, plane);
    List<Span> rowSpans = tiling.rows(layer.filters);
    long panels = (long) layer.images * layer.groups * Math.ceilDiv(plane, tiling.panel());
    boolean sharesFilters = panels < (long) PANELS_PER_THREAD * setting.threads();
    boolean sharesBands =
        !sharesFilters && layer.images * layer.groups < PANELS_PER_THREAD * setting.threads();

    this.layer = layer;
    this.input = input;
    staging =
        new Staging(
            layer.geometry,
            layer.channels,
            tiling.panel(),
            sharesBands ? setting.threads() : 1,
            kernels);
    bands = staging.bands().toArray(Staging.Band[]::new);
    rows = rowSpans.toArray(Span[]::new);
    shares = sharesFilters ? Math.min(setting.threads(), rows.length) : 1;
    steps = Steps.blocks(staging.offsets(layer.channels));
    packed = layer.pack(rowSpans, setting.cache());
    inputSums = layer.isAdder() ? new InputSums(layer, staging, kernels) : null;
    epilogue = layer.epilogue(packed, destination, kernels);
    strips = strips(tiling, kernels);
    groupInputSize = layer.channels * layer.geometry.inputPlane();
    seedStart = staging.end(layer.channels);
    sumsStart = seedStart + staging.bandSize();
    termSums = new TermSums(layer.terms, tiling.height() * staging.bandSize(), kernels);
    scratchSize =
        sumsStart + Math.max(termSums.size(), inputSums == null ? 0 : inputSums.spareSize());
  }

  private TileStrip[][] strips(Tiling tiling, KernelSet kernels) {
    Map<Integer, TileStrip[]> bySize = new HashMap<>();
    TileStrip[][] byBand = new TileStrip[bands.length][];
    for (int band = 0; band < bands.length; band++) {
      byBand[band] =
          bySize.computeIfAbsent(bands[band].size(), size -> strips(tiling.columns(size), kernels));
    }
    return byBand;
  }

  private TileStrip[] strips(List<Span> columns, KernelSet kernels) {
    TileStrip[] byRow = new TileStrip[rows.length];
    for (int row = 0; row < rows.length; row++) {
      boolean repeats = row > 0 && rows[row].size() == rows[row - 1].size();
      byRow[row] =
          repeats
              ? byRow[row - 1]
              : new TileStrip(kernels, layer.arithmetic(), rows[row].size(), columns);
    }
    return byRow;
  }

  static double cycles(Layer layer) {
    int plane = layer.geometry.outputPlane();
    double tiles = Tiling.best(layer.filters, plane).cycles(layer.filters, plane);
    double moves = (double) Math.ceilDiv(plane, Machine.LANES) * MOVE_CYCLES;
    return (tiles * layer.terms + moves) * layer.depth() * layer.groups * layer.images;
  }

  @Override
  public long cycles() {
    return (long) cycles(layer);
  }

  @Override
  public int units() {
    return shares * layer.images * layer.groups * bands.length;
  }

  @Override
  public int scratchSize() {
    return scratchSize;
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    int unitsPerShare = units() / shares;
    for (int unit = from; unit < to; unit++) {
      int withinShare = unit % unitsPerShare;
      runBand(
          frame.arena(),
          scratch,
          unit / unitsPerShare,
          withinShare / bands.length,
          withinShare % bands.length);
    }
  }

  private void runBand(float[] arena, Scratch scratch, int share, int imageGroup, int bandIndex) {
    Staging.Band band = bands[bandIndex];
    float[] values = scratch.values();
    int image = imageGroup / layer.groups;
    int group = imageGroup % layer.groups;
    int stride = staging.bandSize();

    int from = input + imageGroup * groupInputSize;
    if (inputSums == null) {
      Arrays.fill(values, seedStart, sumsStart, 0);
    } else {
      inputSums.compute(bandIndex, arena, from, scratch, sumsStart, seedStart);
    }
    staging.stage(
        band, arena, from, layer.channels, layer.encoding.padding(), values, Staging.START);

    int end = Span.boundary(rows.length, shares, share + 1);
    for (int row = Span.boundary(rows.length, shares, share); row < end; row++) {
      int first = rows[row].start();
      int count = Math.min(rows[row].size(), layer.filters - first);
      for (int term = 0; term < layer.terms; term++) {
        int weights = packed.start(group, rows[row], term);
        int target = sumsStart + termSums.offset(term);
        scratch.sums().from(values, seedStart, 0).into(values, target, stride);
        strips[bandIndex][row].run(
            packed.words(), weights, values, Staging.START, steps, scratch.sums());
      }
      termSums.combine(scratch, sumsStart);
      epilogue.write(
          arena,
          scratch,
          sumsStart,
          stride,
          image,
          group * layer.filters + first,
          count,
          band.start(),
          band.size());
    }
  }
}
