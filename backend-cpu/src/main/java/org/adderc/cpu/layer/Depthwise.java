package org.adderc.cpu.layer;

import org.adderc.cpu.kernel.Fold;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Span;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Elements;

/**
 * A layer whose filters each read one channel. No two sums share an input, so Σx would cost as much
 * as a term: it takes |x − w| itself, with all terms at their ratios in one sum. Levels are floats
 * here, and their sums exact.
 */
public final class Depthwise implements Step {
  /** Up to here, the sum of six terms of 8 bits fits a float's 24. */
  private static final int MOST_TAPS = 1024;

  private final Planes planes;
  private final int input;
  private final Epilogue epilogue;

  public Depthwise(Node node, Op.Layer op, int input, Destination destination, KernelSet kernels) {
    Geometry geometry =
        Geometry.of(op.window(), node.operand(0).type().shape(), node.type().shape());
    boolean isAdder = !(op instanceof Op.Conv);
    int filters = node.type().dimension(1);
    Scaling scaling = new Scaling(filters, false);
    float[][] entries = new float[filters][];
    for (int filter = 0; filter < filters; filter++) {
      entries[filter] =
          isAdder ? distances(node, op, filter, scaling) : products(node, op, filter, scaling);
    }
    Fold fold = isAdder ? Fold.DISTANCE : Fold.PRODUCT;
    float padding = op instanceof Op.IntegerAdderConv integer ? integer.zeroPoint() : 0;
    Planes.Filters all =
        new Planes.Filters(fold, filters / op.group(), op.terms(), padding, entries);

    this.input = input;
    planes = new Planes(geometry, node.type().dimension(0), all, kernels);
    epilogue = new Epilogue(destination, scaling, 1, geometry.outputPlane(), kernels);
  }

  /** Whether a layer's node is one for this step. */
  public static boolean suits(Node node, Op.Layer op) {
    return op.group() > 1
        && node.operand(1).type().dimension(1) == 1
        && op.window().taps() <= MOST_TAPS;
  }

  /** Sets a convolution's scaling for one filter, and returns that filter's entry. */
  private static float[] products(Node node, Op.Layer op, int filter, Scaling scaling) {
    int taps = op.window().taps();
    float[] entry = new float[1 + taps];
    System.arraycopy(node.constant(1).floats(), filter * taps, entry, 1, taps);
    scaling.set(filter, 0, 1, node.constant(2).floats()[filter]);
    return entry;
  }

  /** The same for an adder layer. */
  private static float[] distances(Node node, Op.Layer op, int filter, Scaling scaling) {
    int taps = op.window().taps();
    int steps = op.terms() * taps;
    float[] entry = new float[1 + 2 * steps];
    double total = 0;
    for (int step = 0; step < steps; step++) {
      double weight = Elements.getDouble(node.constant(1), filter * steps + step);
      entry[1 + 2 * step] = (float) weight;
      entry[2 + 2 * step] = Op.AdderConv.ratio(step / taps);
      total += weight;
    }
    double inBias =
        op instanceof Op.IntegerAdderConv integer
            ? Encoding.InWords.keptInBias(integer, 1, total)
            : 0;
    float scale = node.constant(2).floats()[filter];
    entry[0] = (float) inBias;
    scaling.set(filter, 0, -scale, (float) (node.constant(3).floats()[filter] + scale * inBias));
    return entry;
  }

  @Override
  public int units() {
    return planes.units();
  }

  @Override
  public long cycles() {
    return planes.cycles();
  }

  @Override
  public int scratchSize() {
    return planes.scratchSize();
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    for (int unit = from; unit < to; unit++) {
      Span positions = planes.positions(unit);
      epilogue.write(
          frame.arena(),
          scratch,
          planes.sum(unit, frame.arena(), input, scratch),
          planes.pitch,
          planes.image(unit),
          planes.first(unit),
          planes.count(unit),
          positions.start(),
          positions.size());
    }
  }
}
