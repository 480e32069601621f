package org.adderc.cpu.pool;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adderc.cpu.kernel.Formula;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Mover;
import org.adderc.cpu.kernel.Moves;
import org.adderc.cpu.kernel.RowLoop;
import org.adderc.cpu.kernel.Span;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.jspecify.annotations.Nullable;

/** A pool. A unit is a {@link Block}: some rows of a large plane, or a few small planes. */
public final class PoolStep implements Step {
  /** The floats in a block, so that its buffers stay in the nearest cache. */
  private static final int BUDGET = 2048;

  /** Padding is stored, so a window that is nearly all padding is left to the reference. */
  private static final int MOST_GROWTH = 64;

  /**
   * Some output rows of a group of planes.
   *
   * @param padder copies what they read among padding, if they need any
   */
  private record Band(Span rows, Block block, @Nullable Moves padder) {}

  private final int input;
  private final int output;
  private final int planes;
  private final int inputPlane;
  private final int outputPlane;
  private final int outputRow;

  /** How far apart the first inputs of neighbouring output rows lie. */
  private final int rowDistance;

  private final boolean isMax;
  private final List<Band> bands = new ArrayList<>();

  /** For an average, one over the number of values in each window of a group of planes. */
  private final float[] shares;

  private final RowLoop fold;
  private final RowLoop multiply;
  private final Mover padder;
  private final Mover picker;

  public PoolStep(Node node, Op.Pool pool, int input, int output, KernelSet kernels) {
    PoolShape shape = PoolShape.of(node, pool.window());
    this.input = input;
    this.output = output;
    planes = node.type().dimension(0) * node.type().dimension(1);
    inputPlane = shape.inputPlane();
    outputPlane = shape.outputPlane();
    outputRow = shape.outputRow();
    rowDistance = shape.rows().window().stride() * shape.pitch(0);
    isMax = pool.kind() == Op.Pool.Kind.MAX;
    planBands(shape);

    shares = new float[isMax ? 0 : group() * outputPlane];
    for (int index = 0; index < shares.length; index++) {
      shares[index] =
          shape.share(index % outputPlane, pool.kind() == Op.Pool.Kind.AVERAGE_WITH_PADS);
    }
    fold = kernels.formula(isMax ? Formula.MAX : Formula.ADD);
    multiply = isMax ? fold : kernels.formula(Formula.MUL);
    picker = kernels.mover(shape.axes().getLast().window().stride());
    padder = shape.isPadded() ? kernels.mover(1) : picker;
  }

  public static boolean supports(Node node, Op.Pool pool) {
    PoolShape shape = PoolShape.of(node, pool.window());
    double stored = (double) shape.inputPlane() + shape.outputPlane() + BUDGET;
    return shape.paddedPlane() <= Math.min(MOST_GROWTH * stored, Integer.MAX_VALUE / 4.0);
  }

  private void planBands(PoolShape shape) {
    PoolShape.Axis rows = shape.rows();
    int rowPitch = shape.pitch(0);
    int stride = rows.window().stride();
    // At least a window's height, or the rows that bands share would be most of the work.
    int most = Math.max(BUDGET / rowPitch / stride, Math.ceilDiv(rows.window().extent(), stride));
    List<Span> spans = Span.evenly(rows.output(), most);
    int group =
        spans.size() > 1 ? 1 : largestDivisor(planes, BUDGET / (shape.length(0) * rowPitch));
    Map<Integer, Block> byHeight = new HashMap<>();
    for (Span span : spans) {
      Block block =
          byHeight.computeIfAbsent(span.size(), height -> new Block(shape, group, height));
      bands.add(new Band(span, block, shape.isPadded() ? padder(shape, span) : null));
    }
  }

  /** The largest divisor of a count, up to a limit. */
  private static int largestDivisor(int count, int limit) {
    int divisor = Math.clamp(limit, 1, count);
    while (count % divisor != 0) {
      divisor--;
    }
    return divisor;
  }

  private Moves padder(PoolShape shape, Span rows) {
    int[] sources = new int[(int) shape.rows().reach(rows.size()) * shape.pitch(0)];
    Arrays.setAll(sources, index -> shape.sourceOfPadded(rows.start() * rowDistance + index));
    return Moves.of(sources, 1, inputPlane, sources.length);
  }

  /** The planes in a unit. */
  private int group() {
    return bands.getFirst().block().planes();
  }

  @Override
  public int units() {
    return planes / group() * bands.size();
  }

  @Override
  public long cycles() {
    return (long) planes * (inputPlane + outputPlane);
  }

  @Override
  public int scratchSize() {
    return bands.stream().mapToInt(band -> band.block().scratchEnd()).max().orElseThrow();
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    float[] arena = frame.arena();
    float[] values = scratch.values();
    float padding = isMax ? Float.NEGATIVE_INFINITY : 0;
    for (int unit = from; unit < to; unit++) {
      int plane = unit / bands.size() * group();
      Band band = bands.get(unit % bands.size());
      Block block = band.block();
      int source = input + plane * inputPlane;
      if (band.padder() != null) {
        padder.run(band.padder(), arena, source, values, block.paddedStart(), group(), padding);
      }
      int results =
          block.run(fold, picker, arena, source + band.rows().start() * rowDistance, scratch);
      int first = band.rows().start() * outputRow;
      int target = output + plane * outputPlane + first;
      int count = group() * band.rows().size() * outputRow;
      if (isMax) {
        System.arraycopy(values, results, arena, target, count);
      } else {
        multiply.run(values, results, shares, first, arena, target, count, scratch.parameters());
      }
    }
  }
}
