package org.adderc.cpu.layer;

import java.util.Arrays;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Rows;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.cpu.step.Storage;
import org.adderc.ir.index.AxisSplit;

/** Converts floats to words of levels. A unit is one plane of words. */
public final class QuantizeStep implements Step {
  private final int input;
  private final int output;
  private final int channels;
  private final int words;
  private final int plane;
  private final int units;
  private final Pass pass;

  /** For an N×C×… input. */
  public QuantizeStep(int[] shape, int input, Destination.AsWords output, KernelSet kernels) {
    AxisSplit split = AxisSplit.of(shape, 1);
    Storage.Words storage = output.storage();
    // Where no word needs filling, groups and images follow each other as channels do.
    boolean isFull = storage.isFull(split.length());
    this.input = input;
    this.output = output.start();
    this.channels = isFull ? split.outer() * split.length() : split.length() / storage.groups();
    this.words = storage.planes(channels);
    this.plane = split.inner();
    this.units = storage.size(shape) / plane;
    this.pass = Pass.quantizing(storage.levels(), storage.channelsPerWord(), false, kernels);
  }

  @Override
  public int units() {
    return units;
  }

  @Override
  public long cycles() {
    return (long) units * pass.rowsAtOnce() * plane / 2;
  }

  @Override
  public int scratchSize() {
    return pass.rowsAtOnce() * Scratch.ROW;
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    float[] arena = frame.arena();
    int perWord = pass.rowsAtOnce();
    int unit = from;
    while (unit < to) {
      int channel = unit % words * perWord;
      int source = input + (unit / words * channels + channel) * plane;
      int full = Math.min(to - unit, (channels - channel) / perWord);
      if (full > 0) {
        Rows rows = scratch.rows().size(full, plane).source(source, plane).table(0, 0);
        pass.run(arena, arena, arena, Scaling.NONE, rows.target(output + unit * plane, plane));
      } else {
        writeFilled(arena, scratch, source, channels - channel, output + unit * plane);
      }
      unit += Math.max(1, full);
    }
  }

  /** For a word of fewer channels than it holds. Its other fields become the zero point. */
  private void writeFilled(float[] arena, Scratch scratch, int source, int count, int target) {
    float[] values = scratch.values();
    for (int done = 0; done < plane; done += Scratch.ROW) {
      int length = Math.min(Scratch.ROW, plane - done);
      for (int channel = 0; channel < count; channel++) {
        System.arraycopy(arena, source + channel * plane + done, values, channel * length, length);
      }
      Arrays.fill(values, count * length, pass.rowsAtOnce() * length, 0);
      Rows rows = scratch.rows().size(1, length).source(0, length).table(0, 0);
      pass.run(values, values, arena, Scaling.NONE, rows.target(target + done, 0));
    }
  }
}
