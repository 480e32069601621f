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

/** A max pool on words of several levels, which takes all their channels at once. */
public final class LevelPoolStep implements Step {
  private final Planes planes;
  private final int input;
  private final int output;
  private final int plane;

  public LevelPoolStep(Node node, Storage.Words storage, int input, int output, KernelSet kernels) {
    Window window = ((Op.Pool) node.op()).window();
    Geometry geometry = Geometry.of(window, node.operand(0).type().shape(), node.type().shape());
    this.input = input;
    this.output = output;
    plane = geometry.outputPlane();
    Fold fold = storage.channelsPerWord() == 2 ? Fold.LARGEST_HALVES : Fold.LARGEST_BYTES;
    float lowest = storage.filledWith(storage.levels().bottom());
    float[][] entries = new float[storage.size(node.type().shape()) / plane][];
    Arrays.fill(entries, new float[] {lowest});
    planes = new Planes(geometry, 1, new Planes.Filters(fold, 1, 1, lowest, entries), kernels);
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
