package org.adderc.cpu.layer;

import java.util.Arrays;
import org.adderc.cpu.kernel.Fold;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Span;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.cpu.step.Storage;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;

/** A max pool on stencils: of words, whose channels it takes all at once, or of floats. */
public final class MaxPoolStep implements Step {
  /** With more taps, folding one axis at a time makes up for padding a copy first. */
  private static final int MOST_FLOAT_TAPS = 9;

  private final Planes planes;
  private final int input;
  private final int output;
  private final int plane;

  public static MaxPoolStep ofWords(
      Node node, Storage.Words storage, int input, int output, KernelSet kernels) {
    Fold fold = storage.channelsPerWord() == 2 ? Fold.LARGEST_HALVES : Fold.LARGEST_BYTES;
    float lowest = storage.filledWith(storage.levels().bottom());
    int count = node.type().dimension(0) * node.type().dimension(1) / storage.channelsPerWord();
    return new MaxPoolStep(node, filters(fold, lowest, count), input, output, kernels);
  }

  public static MaxPoolStep ofFloats(Node node, int input, int output, KernelSet kernels) {
    int count = node.type().dimension(0) * node.type().dimension(1);
    Planes.Filters filters = filters(Fold.LARGEST, Float.NEGATIVE_INFINITY, count);
    return new MaxPoolStep(node, filters, input, output, kernels);
  }

  /** Whether a pool of floats is faster here than on {@code PoolStep}. */
  public static boolean suits(Op.Pool pool) {
    return pool.kind() == Op.Pool.Kind.MAX
        && pool.window().taps() <= MOST_FLOAT_TAPS
        && pool.window().axes().stream().anyMatch(axis -> axis.padBegin() + axis.padEnd() > 0);
  }

  private static Planes.Filters filters(Fold fold, float lowest, int count) {
    float[][] entries = new float[count][];
    Arrays.fill(entries, new float[] {lowest});
    return new Planes.Filters(fold, 1, 1, lowest, entries);
  }

  private MaxPoolStep(Node node, Planes.Filters filters, int input, int output, KernelSet kernels) {
    Window window = ((Op.Pool) node.op()).window();
    Geometry geometry = Geometry.of(window, node.operand(0).type().shape(), node.type().shape());
    this.input = input;
    this.output = output;
    plane = geometry.outputPlane();
    planes = new Planes(geometry, 1, filters, kernels);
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
    float[] arena = frame.arena();
    for (int unit = from; unit < to; unit++) {
      int results = planes.sum(unit, arena, input, scratch);
      Span positions = planes.positions(unit);
      for (int row = 0; row < planes.count(unit); row++) {
        int target = output + (planes.first(unit) + row) * plane + positions.start();
        System.arraycopy(
            scratch.values(), results + row * planes.pitch, arena, target, positions.size());
      }
    }
  }
}
