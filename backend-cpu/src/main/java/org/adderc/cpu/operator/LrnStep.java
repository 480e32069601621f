package org.adderc.cpu.operator;

import java.util.Arrays;
import org.adderc.cpu.kernel.Arithmetic;
import org.adderc.cpu.kernel.Formula;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.RowLoop;
import org.adderc.cpu.kernel.Steps;
import org.adderc.cpu.kernel.TileStrip;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.ir.index.AxisSplit;
import org.adderc.ir.op.Op;

/** Local response normalisation. A unit is a band of positions of one image, in all channels. */
public final class LrnStep implements Step {
  private static final int BAND = 256;

  /** ONNX's default, whose power takes only square roots. */
  private static final float USUAL_BETA = 0.75f;

  private final AxisSplit split;
  private final int input;
  private final int output;
  private final int bands;
  private final float[] ones;
  private final float[] parameters;
  private final Steps[] steps;
  private final RowLoop multiply;
  private final RowLoop normalise;
  private final TileStrip sum;

  public LrnStep(Op.Lrn lrn, int[] shape, int input, int output, KernelSet kernels) {
    this.split = AxisSplit.of(shape, 1);
    this.input = input;
    this.output = output;
    bands = Math.ceilDiv(split.inner(), BAND);
    // A window twice as deep as the channels already covers them all.
    ones = new float[Math.min(lrn.size(), 2 * split.length() - 1)];
    Arrays.fill(ones, 1);
    parameters = new float[] {lrn.alpha() / lrn.size(), lrn.bias(), -lrn.beta()};
    steps = Steps.blocks(ones.length, BAND);
    multiply = kernels.formula(Formula.MUL);
    normalise =
        kernels.formula(
            lrn.beta() == USUAL_BETA ? Formula.OVER_THREE_QUARTERS : Formula.TIMES_POWER);
    sum = TileStrip.ofRow(kernels, Arithmetic.PRODUCT, Math.min(BAND, split.inner()));
  }

  /** Whether the base of the power is always positive. */
  public static boolean supports(Op.Lrn lrn) {
    return lrn.bias() >= Float.MIN_NORMAL && lrn.alpha() >= 0;
  }

  @Override
  public int units() {
    return split.outer() * bands;
  }

  @Override
  public long cycles() {
    return 2L * split.lines() * split.length();
  }

  @Override
  public int scratchSize() {
    return (split.length() + ones.length) * BAND;
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    float[] arena = frame.arena();
    float[] squares = scratch.values();
    int below = (ones.length - 1) / 2;
    int sums = scratchSize() - BAND;
    Arrays.fill(squares, 0, sums, 0);
    scratch.sums().from(Scratch.zeros(), 0, 0).into(squares, sums, 0);
    for (int unit = from; unit < to; unit++) {
      int position = unit % bands * BAND;
      int start = unit / bands * split.length() * split.inner() + position;
      int length = Math.min(BAND, split.inner() - position);
      for (int channel = 0; channel < split.length(); channel++) {
        int x = input + start + channel * split.inner();
        multiply.run(arena, x, arena, x, squares, (below + channel) * BAND, length, parameters);
      }
      for (int channel = 0; channel < split.length(); channel++) {
        int at = start + channel * split.inner();
        sum.run(ones, 0, squares, channel * BAND, steps, scratch.sums());
        normalise.run(arena, input + at, squares, sums, arena, output + at, length, parameters);
      }
    }
  }
}
