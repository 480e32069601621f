package org.adderc.cpu.layer;

import java.util.stream.IntStream;
import org.adderc.cpu.kernel.Arithmetic;
import org.adderc.cpu.kernel.Fold;
import org.adderc.cpu.kernel.Kernel;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Moves;
import org.adderc.cpu.kernel.Rows;
import org.adderc.cpu.kernel.Span;
import org.adderc.cpu.kernel.Steps;
import org.adderc.cpu.kernel.Sweep;
import org.adderc.cpu.kernel.Tiling;
import org.adderc.cpu.step.Scratch;

/**
 * Computes what an adder layer's sums start from, for each position of a band: −½Σx, or −Σx as an
 * integer. It sums the input's channels into one plane, and slides the window over that alone.
 */
final class InputSums {
  private final Staging staging;
  private final boolean hasOneTap;
  private final float padding;
  private final Kernel<Sweep> sweep;
  private final Steps channelSteps;
  private final Steps tapSteps;
  private final float[] channelWeights;
  private final float[] tapWeights;
  private final int longestInput;

  InputSums(Layer layer, Staging staging, KernelSet kernels) {
    int taps = layer.geometry.window().taps();
    Arithmetic arithmetic = layer.arithmetic();
    this.staging = staging;
    hasOneTap = taps == 1;
    sweep = kernels.sweep(arithmetic.isInteger() ? Fold.FIELDS : Fold.PRODUCT);
    int pitch = hasOneTap ? staging.channelStride() : layer.geometry.inputPlane();
    channelSteps = Steps.ofSweep(IntStream.range(0, layer.channels).map(c -> c * pitch).toArray());
    tapSteps = Steps.ofSweep(staging.offsets(1));
    longestInput =
        Sweep.reach(staging.bands().stream().mapToInt(b -> b.inputs().size()).max().orElseThrow());
    if (layer.encoding instanceof Encoding.InWords levels) {
      // Times a 1 in each field, a word has the sum of its fields in the highest one.
      int perWord = arithmetic.pairsPerWord();
      float shift = Float.intBitsToFloat(Integer.SIZE - Integer.SIZE / perWord);
      channelWeights = table(layer.channels, levels.filledWith(1), shift);
      tapWeights = table(taps, Float.intBitsToFloat(-1), 0);
      padding = Float.intBitsToFloat(-layer.channels * perWord * levels.zeroPoint());
    } else {
      channelWeights = table(layer.channels, -0.5f);
      tapWeights = table(taps, 1);
      padding = -0.5f * layer.channels * layer.encoding.padding();
    }
  }

  /** A sweep's entry that starts from zero, and has the same weights for every step. */
  private static float[] table(int steps, float... weights) {
    float[] table = new float[1 + steps * weights.length];
    for (int index = 1; index < table.length; index++) {
      table[index] = weights[(index - 1) % weights.length];
    }
    return table;
  }

  /** The scratch that {@link #compute} works in. */
  int spareSize() {
    return hasOneTap ? 0 : longestInput + 2 * Moves.MARGIN + staging.size(1);
  }

  /**
   * For a band that has been staged from the planes that start at {@code from}. The sums go to the
   * scratch at {@code to}, which has room for a sweep's reach.
   */
  void compute(Staging.Band band, float[] arena, int from, Scratch scratch, int spare, int to) {
    float[] values = scratch.values();
    Rows rows = scratch.rows().table(0, 0);
    int length = Tiling.wholeVectors(band.size());
    if (hasOneTap) {
      rows.size(1, length).source(Staging.START, 0).target(to, 0);
      sweep.get().run(values, values, channelWeights, channelSteps, rows);
      return;
    }
    int plane = spare + Moves.MARGIN;
    int staged = plane + longestInput + Moves.MARGIN;
    Span inputs = band.inputs();
    rows.size(1, inputs.size()).source(from + inputs.start(), 0).target(plane, 0);
    sweep.get().run(arena, values, channelWeights, channelSteps, rows);
    staging.stage(band, values, plane - inputs.start(), 1, padding, values, staged);
    rows.size(1, length).source(staged, 0).target(to, 0);
    sweep.get().run(values, values, tapWeights, tapSteps, rows);
  }
}
