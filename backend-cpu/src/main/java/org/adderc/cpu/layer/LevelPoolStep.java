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
import org.adderc.cpu.step.Storage;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;

/** A max pool on words of several levels, which takes all their channels at once. */
public final class LevelPoolStep implements Step {
  private final Planes planes;
  private final int input;
  private final int output;
  private final int words;
  private final int plane;
  private final Kernel<Sweep> sweep;
  private final Steps steps;

  /** What sums start from, and what pads. */
  private final float[] lowest;

  public LevelPoolStep(Node node, Storage.Words storage, int input, int output, KernelSet kernels) {
    Window window = ((Op.Pool) node.op()).window();
    Geometry geometry = Geometry.of(window, node.operand(0).type().shape(), node.type().shape());
    this.input = input;
    this.output = output;
    plane = geometry.outputPlane();
    words = storage.size(node.type().shape()) / plane;
    planes = new Planes(geometry, 1, words, kernels);
    sweep =
        kernels.sweep(storage.channelsPerWord() == 2 ? Fold.LARGEST_HALVES : Fold.LARGEST_BYTES);
    steps = planes.steps(1);
    lowest = new float[] {storage.filledWith(storage.levels().bottom())};
  }

  @Override
  public int units() {
    return planes.units();
  }

  @Override
  public long cycles() {
    return 3L * words * plane * steps.count() / Machine.LANES;
  }

  @Override
  public int scratchSize() {
    return planes.end + planes.bundle() * planes.pitch;
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    float[] arena = frame.arena();
    float[] values = scratch.values();
    for (int unit = from; unit < to; unit++) {
      Rows rows = planes.stage(unit, arena, input, lowest[0], scratch);
      sweep
          .get()
          .run(values, values, lowest, steps, rows.table(0, 0).target(planes.end, planes.pitch));
      Staging.Band band = planes.band(unit);
      for (int row = 0; row < planes.count(unit); row++) {
        int target = output + (planes.first(unit) + row) * plane + band.start();
        System.arraycopy(values, planes.end + row * planes.pitch, arena, target, band.size());
      }
    }
  }
}
