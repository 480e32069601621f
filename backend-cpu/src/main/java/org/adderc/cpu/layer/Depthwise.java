package org.adderc.cpu.layer;

import org.adderc.cpu.kernel.Fold;
import org.adderc.cpu.kernel.Kernel;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Machine;
import org.adderc.cpu.kernel.Rows;
import org.adderc.cpu.kernel.Steps;
import org.adderc.cpu.kernel.Sweep;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Elements;

/**
 * A layer whose filters each read one channel. No two sums share an input, so Σx would cost as much
 * as a term: it sweeps |x − w| itself, with all terms at their ratios in one sum. Levels are floats
 * here, and their sums exact.
 */
public final class Depthwise implements Step {
  /** Up to here, the sum of six terms of 8 bits fits a float's 24. */
  private static final int MOST_TAPS = 1024;

  private final Planes planes;
  private final int input;
  private final int filters;
  private final float padding;
  private final Kernel<Sweep> sweep;
  private final Steps steps;
  private final int entrySize;
  private final float[] table;
  private final Epilogue epilogue;
  private final long cycles;

  public Depthwise(Node node, Op.Layer op, int input, Destination destination, KernelSet kernels) {
    Geometry geometry =
        Geometry.of(op.window(), node.operand(0).type().shape(), node.type().shape());
    boolean isAdder = !(op instanceof Op.Conv);
    int allFilters = node.type().dimension(1);
    int taps = geometry.window().taps();
    this.input = input;
    planes = new Planes(geometry, node.type().dimension(0), op.group(), kernels);
    filters = allFilters / op.group();
    padding = op instanceof Op.IntegerAdderConv integer ? integer.zeroPoint() : 0;
    sweep = kernels.sweep(isAdder ? Fold.DISTANCE : Fold.PRODUCT);
    steps = planes.steps(op.terms());
    entrySize = 1 + steps.count() * (isAdder ? 2 : 1);
    table = new float[Math.multiplyExact(allFilters, entrySize)];
    Scaling scaling = new Scaling(allFilters, false);
    for (int filter = 0; filter < allFilters; filter++) {
      if (isAdder) {
        setDistances(node, op, filter, taps, scaling);
      } else {
        System.arraycopy(
            node.constant(1).floats(), filter * taps, table, filter * entrySize + 1, taps);
        scaling.set(filter, 0, 1, node.constant(2).floats()[filter]);
      }
    }
    epilogue = new Epilogue(destination, scaling, 1, geometry.outputPlane(), kernels);
    cycles = node.type().size() * (entrySize + taps) / Machine.LANES;
  }

  /** Whether a layer's node is one for this step. */
  public static boolean suits(Node node, Op.Layer op) {
    return op.group() > 1
        && node.operand(1).type().dimension(1) == 1
        && op.window().taps() <= MOST_TAPS;
  }

  private void setDistances(Node node, Op.Layer op, int filter, int taps, Scaling scaling) {
    int entry = filter * entrySize;
    double total = 0;
    for (int step = 0; step < steps.count(); step++) {
      double weight = Elements.getDouble(node.constant(1), filter * steps.count() + step);
      table[entry + 1 + 2 * step] = (float) weight;
      table[entry + 2 + 2 * step] = Op.AdderConv.ratio(step / taps);
      total += weight;
    }
    double inBias =
        op instanceof Op.IntegerAdderConv integer
            ? Encoding.InWords.keptInBias(integer, 1, total)
            : 0;
    float scale = node.constant(2).floats()[filter];
    table[entry] = (float) inBias;
    scaling.set(filter, 0, -scale, (float) (node.constant(3).floats()[filter] + scale * inBias));
  }

  @Override
  public int units() {
    return planes.units();
  }

  @Override
  public long cycles() {
    return cycles;
  }

  @Override
  public int scratchSize() {
    return Math.addExact(planes.end, Math.multiplyExact(planes.bundle() * filters, planes.pitch));
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    float[] values = scratch.values();
    for (int unit = from; unit < to; unit++) {
      int first = planes.first(unit) * filters;
      Rows rows = planes.stage(unit, frame.arena(), input, padding, scratch);
      for (int filter = 0; filter < filters; filter++) {
        rows.table((first + filter) * entrySize, filters * entrySize);
        rows.target(planes.end + filter * planes.pitch, filters * planes.pitch);
        sweep.get().run(values, values, table, steps, rows);
      }
      Staging.Band band = planes.band(unit);
      epilogue.write(
          frame.arena(),
          scratch,
          planes.end,
          planes.pitch,
          planes.image(unit),
          first,
          planes.count(unit) * filters,
          band.start(),
          band.size());
    }
  }
}
