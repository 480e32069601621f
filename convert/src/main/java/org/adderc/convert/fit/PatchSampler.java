package org.adderc.convert.fit;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.adderc.core.Tensor;
import org.adderc.ir.op.Window;

/**
 * Picks output positions of a layer at random, and gathers what the layer reads and gives there.
 */
final class PatchSampler {
  private static final int PADDING = -1;

  private final Window window;
  private final int[] inputSizes;
  private final int[] outputSizes;
  private final int imagesPerTensor;
  private final int outputPlane;

  /** Ascending, each counted through the output planes of all images. */
  private final long[] picks;

  /** Picks up to {@code patches} positions from that many tensors of a layer's input shape. */
  PatchSampler(Window layerWindow, int[] inputShape, int tensors, int patches, long seed) {
    inputSizes = Arrays.copyOfRange(inputShape, 2, inputShape.length);
    window = layerWindow.resolve(inputSizes);
    outputSizes = new int[inputSizes.length];
    Arrays.setAll(outputSizes, axis -> window.outputSize(axis, inputSizes[axis]));
    imagesPerTensor = inputShape[0];
    outputPlane = product(outputSizes);
    picks = oneFromEachStretch((long) tensors * imagesPerTensor * outputPlane, patches, seed);
  }

  /** Stratified sampling: no repeats, and every image has its share. */
  private static long[] oneFromEachStretch(long available, int wanted, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    long[] picks = new long[(int) Math.min(available, wanted)];
    for (int pick = 0; pick < picks.length; pick++) {
      long from = pick * available / picks.length;
      long to = (pick + 1) * available / picks.length;
      picks[pick] = random.nextLong(from, to);
    }
    return picks;
  }

  /**
   * For each group, the windows over its channels: a row for each channel and tap, as weights have.
   */
  List<PatchMatrix> inputs(List<Tensor> tensors, int channels, int groups, Tasks tasks) {
    List<PatchMatrix> matrices = newMatrices(channels * window.taps(), groups);
    gather(new LayerSamples.Summand(1, tensors), window.taps(), this::inputOffset, matrices, tasks);
    return matrices;
  }

  /** For each group, the sum of some outputs: a row for each of its filters. */
  List<PatchMatrix> outputs(
      List<LayerSamples.Summand> summands, int filters, int groups, Tasks tasks) {
    List<PatchMatrix> matrices = newMatrices(filters, groups);
    for (LayerSamples.Summand summand : summands) {
      gather(summand, 1, (position, _) -> position, matrices, tasks);
    }
    return matrices;
  }

  private List<PatchMatrix> newMatrices(int rows, int groups) {
    return Stream.generate(() -> new PatchMatrix(rows, picks.length)).limit(groups).toList();
  }

  /** Where in a plane a tap of an output position lies. */
  @FunctionalInterface
  private interface Geometry {
    int offset(int position, int tap);
  }

  /** Adds to the matrices, a tensor at a time, so that only a few need be in memory. */
  private void gather(
      LayerSamples.Summand summand,
      int taps,
      Geometry geometry,
      List<PatchMatrix> matrices,
      Tasks tasks) {
    tasks.forEach(
        summand.tensors().size(),
        (_, index) -> {
          int end = firstPick(index + 1);
          int start = firstPick(index);
          if (start == end) {
            return;
          }
          Tensor tensor = summand.tensors().get(index);
          while (start < end) {
            int chunkEnd = (start / PatchMatrix.CHUNK + 1) * PatchMatrix.CHUNK;
            Span run = new Span(start, Math.min(end, chunkEnd));
            add(tensor, summand.factor(), offsets(tensor, run, taps, geometry), run, matrices);
            start = run.end();
          }
        });
  }

  private int firstPick(int tensor) {
    int found = Arrays.binarySearch(picks, (long) tensor * imagesPerTensor * outputPlane);
    return found >= 0 ? found : -found - 1;
  }

  /** By tap and patch: where the value lies in the first channel of its image. */
  private int[][] offsets(Tensor tensor, Span run, int taps, Geometry geometry) {
    int imageSize = tensor.size() / imagesPerTensor;
    int[][] offsets = new int[taps][run.size()];
    for (int place = 0; place < run.size(); place++) {
      long pick = picks[run.start() + place];
      int imageStart = (int) (pick / outputPlane % imagesPerTensor) * imageSize;
      for (int tap = 0; tap < taps; tap++) {
        int offset = geometry.offset((int) (pick % outputPlane), tap);
        offsets[tap][place] = offset == PADDING ? PADDING : imageStart + offset;
      }
    }
    return offsets;
  }

  /** For a run of patches within one chunk. */
  private void add(
      Tensor tensor, float factor, int[][] offsets, Span run, List<PatchMatrix> matrices) {
    int plane = tensor.size() / imagesPerTensor / tensor.dimension(1);
    int chunk = run.start() / PatchMatrix.CHUNK;
    float[] source = tensor.floats();
    int planeStart = 0;
    for (PatchMatrix matrix : matrices) {
      float[] target = matrix.values(chunk);
      int width = matrix.width(chunk);
      for (int at = run.start() % PatchMatrix.CHUNK; at < target.length; planeStart += plane) {
        for (int[] ofTap : offsets) {
          for (int place = 0; place < ofTap.length; place++) {
            if (ofTap[place] != PADDING) {
              target[at + place] += factor * source[planeStart + ofTap[place]];
            }
          }
          at += width;
        }
      }
    }
  }

  private int inputOffset(int position, int tap) {
    int offset = 0;
    int stride = 1;
    for (int index = inputSizes.length - 1; index >= 0; index--) {
      Window.Axis axis = window.axis(index);
      int at = axis.inputPosition(position % outputSizes[index], tap % axis.kernel());
      if (at < 0 || at >= inputSizes[index]) {
        return PADDING;
      }
      offset += at * stride;
      stride *= inputSizes[index];
      position /= outputSizes[index];
      tap /= axis.kernel();
    }
    return offset;
  }

  private static int product(int[] sizes) {
    return Arrays.stream(sizes).reduce(1, Math::multiplyExact);
  }
}
