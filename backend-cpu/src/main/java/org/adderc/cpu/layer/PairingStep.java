package org.adderc.cpu.layer;

import org.adderc.cpu.kernel.Formula;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.RowLoop;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.ir.index.AxisSplit;

/** Quantizes floats for integer layers, two channels of a group to a word. A unit is one plane. */
public final class PairingStep implements Step {
  private final int input;
  private final int output;
  private final int channels;
  private final int words;
  private final int plane;
  private final int units;
  private final float[] parameters;
  private final RowLoop loop;

  /** For an N×C×… input. The levels must include the zero point, which follows an odd channel. */
  public PairingStep(
      int[] shape, int groups, int input, Destination.Pairs output, KernelSet kernels) {
    AxisSplit split = AxisSplit.of(shape, 1);
    this.input = input;
    this.output = output.start();
    this.channels = split.length() / groups;
    this.words = Math.ceilDiv(channels, 2);
    this.plane = split.inner();
    this.units = split.outer() * groups * words;
    this.parameters = Epilogue.withLevels(new float[] {1, 0, 1, 0, 0, 0, 0, 0}, output.levels());
    this.loop = kernels.formula(Formula.QUANTIZE_PAIR);
  }

  @Override
  public int units() {
    return units;
  }

  @Override
  public long cycles() {
    return (long) units * plane / 2;
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    float[] arena = frame.arena();
    for (int unit = from; unit < to; unit++) {
      int channel = unit % words * 2;
      int low = input + (unit / words * channels + channel) * plane;
      boolean isAlone = channel + 1 == channels;
      float[] second = isAlone ? Scratch.zeros() : arena;
      for (int done = 0; done < plane; done += Scratch.ROW) {
        int high = isAlone ? 0 : low + plane + done;
        int length = Math.min(Scratch.ROW, plane - done);
        loop.run(
            arena,
            low + done,
            second,
            high,
            arena,
            output + unit * plane + done,
            length,
            parameters);
      }
    }
  }
}
