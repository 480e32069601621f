package org.adderc.cpu.layer;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Machine;
import org.adderc.cpu.kernel.Span;
import org.adderc.cpu.kernel.Steps;
import org.adderc.cpu.kernel.Sums;
import org.adderc.cpu.kernel.Sweep;
import org.adderc.cpu.kernel.TileGrid;
import org.adderc.cpu.kernel.Tiling;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.jspecify.annotations.Nullable;

/**
 * A layer with its vectors along output positions, and one term of a filter in each row of a tile.
 * Any number of channels fills them, and tensors stay in the order that ONNX has them.
 *
 * <p>A unit is one band of one group of one image, for all filters or for one thread's share.
 */
final class PositionLanes implements Step {
  /** With fewer panels than this for each thread, bands would share the work out unevenly. */
  private static final int PANELS_PER_THREAD = 6;

  private static final int MOVE_CYCLES = 2;

  /** Staged floats per band: few enough to stay in any second-level cache. */
  private static final int STAGED_FLOATS = 32 * 1024;

  private static final int LONGEST_BAND = 512;

  /** The sums of a block, which the epilogue should find in cache. */
  private static final int BLOCK_FLOATS = 4 * 1024;

  /** Blocks are a multiple of so many filters, which fills words and tiles. */
  private static final int BLOCK_UNIT = 8;

  /** The nearest cache has at least so many ways, of this size. */
  private static final int WAYS = 8;

  private static final int WAY_FLOATS = 1024;

  /** The words of a layer that is likely to find them in cache. */
  private static final int CACHED_WEIGHTS = 64 * 1024;

  private final Layer layer;
  private final int input;
  private final Staging staging;
  private final Staging.Band[] bands;

  /** Whether tiles read the input where it lies, unstaged. */
  private final boolean isDirect;

  private final Blocking.Block[] blocks;
  private final int shares;
  private final Steps[] steps;
  private final PackedFilters packed;
  private final @Nullable InputSums inputSums;
  private final Epilogue epilogue;

  /** By band, and by block. */
  private final TileGrid[][] grids;

  private final int groupInputSize;
  private final int pitch;
  private final int seedStart;
  private final int sumsStart;
  private final int scratchSize;

  PositionLanes(Layer layer, int input, Destination destination, Layer.Setting setting) {
    KernelSet kernels = setting.kernels();
    int threads = setting.threads();
    Tiling tiling = tiling(layer);
    int planes = layer.images * layer.groups;
    long panels = (long) planes * Math.ceilDiv(layer.geometry.outputPlane(), tiling.panel());
    boolean sharesFilters = panels < (long) PANELS_PER_THREAD * threads;
    boolean sharesBands = !sharesFilters && planes < PANELS_PER_THREAD * threads;

    this.layer = layer;
    this.input = input;
    int wanted = STAGED_FLOATS / layer.channels / Staging.copiesOf(layer.geometry);
    staging =
        new Staging(
            layer.geometry,
            Math.min(wanted, LONGEST_BAND),
            tiling.panel(),
            sharesBands ? threads : 1,
            kernels);
    bands = staging.bands().toArray(Staging.Band[]::new);
    int filters = blockFilters(sharesFilters ? threads : 1);
    Blocking blocking = Blocking.of(layer, filters, tiling, tiling::rows);
    blocks = blocking.blocks().toArray(Blocking.Block[]::new);
    shares = sharesFilters ? Math.min(threads, blocks.length) : 1;
    // Steps that only fill a turn may read anything.
    isDirect = isDirect(layer);
    int channelPitch = isDirect ? layer.geometry.inputPlane() : staging.channelStride();
    int[] offsets = Arrays.copyOf(staging.offsets(layer.channels, channelPitch), layer.depth());
    steps = Steps.blocks(offsets, blocking.depths());
    packed = layer.pack(blocking, setting.cache());
    inputSums = layer.isAdder() ? new InputSums(layer, staging, isDirect, kernels) : null;
    epilogue = layer.epilogue(packed, destination, kernels);
    grids = grids(tiling, kernels);

    groupInputSize = layer.channels * layer.geometry.inputPlane();
    pitch = Staging.pitch(staging.bandSize());
    seedStart = Staging.START + staging.size(layer.channels);
    sumsStart = seedStart + Sweep.reach(staging.bandSize());
    int spare = inputSums == null ? 0 : inputSums.spareSize();
    scratchSize = sumsStart + Math.max(blocking.blockHeight() * pitch, spare);
  }

  /**
   * A layer of one tap needs no copy of its input. But planes that lie a high power of two apart
   * compete for a few sets of the cache, and then one pays all the same.
   */
  private static boolean isDirect(Layer layer) {
    int places = WAY_FLOATS / Integer.lowestOneBit(layer.geometry.inputPlane());
    int planes = Math.min(layer.channels, Steps.MAX / 2);
    return layer.geometry.isPointwise() && planes <= WAYS * Math.max(1, places);
  }

  /** Where one tile spans the plane, weights stream from memory at an even pace: a tenth faster. */
  private static Tiling tiling(Layer layer) {
    int plane = layer.geometry.outputPlane();
    Tiling best = Tiling.best(layer.arithmetic(), layer.rows(), plane);
    Tiling widest = Tiling.shapes(layer.arithmetic()).getLast();
    boolean streams = (long) layer.rows() * layer.depth() > CACHED_WEIGHTS;
    return streams && plane > best.panel() && plane <= widest.panel() ? widest : best;
  }

  /** As many as fit, in blocks that are alike and that so many threads can share evenly. */
  private int blockFilters(int threads) {
    int units = Math.ceilDiv(layer.filters, BLOCK_UNIT);
    int most = Math.max(1, BLOCK_FLOATS / staging.bandSize() / layer.terms / BLOCK_UNIT);
    int count = Math.ceilDiv(Math.ceilDiv(units, most), threads) * threads;
    return Math.ceilDiv(units, count) * BLOCK_UNIT;
  }

  private TileGrid[][] grids(Tiling tiling, KernelSet kernels) {
    Map<Integer, TileGrid[]> bySize = new HashMap<>();
    return Arrays.stream(bands)
        .map(band -> bySize.computeIfAbsent(band.size(), n -> grids(tiling.columns(n), kernels)))
        .toArray(TileGrid[][]::new);
  }

  private TileGrid[] grids(List<Span> columns, KernelSet kernels) {
    Map<List<Span>, TileGrid> byRows = new HashMap<>();
    return Arrays.stream(blocks)
        .map(
            block ->
                byRows.computeIfAbsent(
                    block.tiles(),
                    rows -> new TileGrid(kernels, layer.arithmetic(), rows, columns)))
        .toArray(TileGrid[]::new);
  }

  static double cycles(Layer layer) {
    int plane = layer.geometry.outputPlane();
    double tiles = tiling(layer).cycles(layer.rows(), plane);
    double moves = (double) Math.ceilDiv(plane, Machine.LANES) * MOVE_CYCLES;
    return (tiles + moves) * layer.depth() * layer.groups * layer.images;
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
    int from = input + imageGroup * groupInputSize;

    float[] vectors = isDirect ? arena : values;
    int origin = isDirect ? from + band.start() : Staging.START;
    if (!isDirect) {
      staging.stage(band, arena, from, layer.channels, layer.encoding.padding(), values, origin);
    }
    if (inputSums == null) {
      Arrays.fill(values, seedStart, sumsStart, 0);
    } else {
      inputSums.compute(band, arena, from, scratch, sumsStart, seedStart);
    }

    int end = Span.boundary(blocks.length, shares, share + 1);
    for (int index = Span.boundary(blocks.length, shares, share); index < end; index++) {
      Blocking.Block block = blocks[index];
      Sums sums = scratch.sums().from(values, seedStart, 0).into(values, sumsStart, pitch);
      grids[bandIndex][index].run(
          packed.words(), packed.start(group, block), vectors, origin, steps, sums);
      epilogue.write(
          arena,
          scratch,
          sumsStart,
          pitch,
          image,
          group * layer.filters + block.filters().start(),
          block.filters().size(),
          band.start(),
          band.size());
    }
  }
}
