package org.adderc.cpu.layer;

import java.util.stream.IntStream;
import org.adderc.cpu.kernel.Arithmetic;
import org.adderc.cpu.kernel.Fold;
import org.adderc.cpu.kernel.Kernel;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Moves;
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
  private final boolean isDirect;
  private final float padding;
  private final Kernel<Sweep> sweep;
  private final Steps channelSteps;
  private final Steps tapSteps;
  private final float[] channelWeights;
  private final float[] tapWeights;
  private final int longestInput;

  InputSums(Layer layer, Staging staging, boolean isDirect, KernelSet kernels) {
    int taps = layer.geometry.window().taps();
    Arithmetic arithmetic = layer.arithmetic();
    this.staging = staging;
    this.isDirect = isDirect;
    hasOneTap = taps == 1;
    sweep = kernels.sweep(arithmetic.isInteger() ? Fold.FIELDS : Fold.PRODUCT);
    int pitch = hasOneTap && !isDirect ? staging.channelStride() : layer.geometry.inputPlane();
    channelSteps = Steps.ofSweep(IntStream.range(0, layer.channels).map(c -> c * pitch).toArray());
    tapSteps = Steps.ofSweep(staging.tapOffsets());
    longestInput =
        Sweep.reach(staging.bands().stream().mapToInt(b -> b.inputs().size()).max().orElseThrow());
    if (layer.encoding instanceof Encoding.InWords levels) {
      // Times a 1 in each field, a word has the sum of its fields in the highest one.
      int perWord = arithmetic.pairsPerWord();
      float shift = Float.intBitsToFloat(Integer.SIZE - Integer.SIZE / perWord);
      channelWeights = new float[] {0, levels.filledWith(1), shift};
      tapWeights = new float[] {0, Float.intBitsToFloat(-1), 0};
      padding = Float.intBitsToFloat(-layer.channels * perWord * levels.zeroPoint());
    } else {
      channelWeights = new float[] {0, -0.5f};
      tapWeights = new float[] {0, 1};
      padding = -0.5f * layer.channels * layer.encoding.padding();
    }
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
    int length = Tiling.wholeVectors(band.size());
    if (hasOneTap) {
      int origin = isDirect ? from + band.start() : Staging.START;
      sweep
          .get()
          .run(isDirect ? arena : values, origin, values, to, length, channelWeights, channelSteps);
      return;
    }
    int plane = spare + Moves.MARGIN;
    int staged = plane + longestInput + Moves.MARGIN;
    Span inputs = band.inputs();
    sweep
        .get()
        .run(
            arena,
            from + inputs.start(),
            values,
            plane,
            inputs.size(),
            channelWeights,
            channelSteps);
    staging.stage(band, values, plane - inputs.start(), 1, padding, values, staged);
    sweep.get().run(values, staged, values, to, length, tapWeights, tapSteps);
  }
}
