package org.adderc.convert.fit;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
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

  int patches() {
    return picks.length;
  }

  /** The windows over some input channels: a row for each channel and tap, as weights have. */
  PatchMatrix inputs(List<Tensor> tensors, Span channels, Tasks tasks) {
    return gather(tensors, channels, window.taps(), this::inputOffset, tasks);
  }

  /** The values of some output channels: a row for each. */
  PatchMatrix outputs(List<Tensor> tensors, Span channels, Tasks tasks) {
    return gather(tensors, channels, 1, (position, _) -> position, tasks);
  }

  /** Where in a plane a tap of an output position lies. */
  @FunctionalInterface
  private interface Geometry {
    int offset(int position, int tap);
  }

  private PatchMatrix gather(
      List<Tensor> tensors, Span channels, int taps, Geometry geometry, Tasks tasks) {
    PatchMatrix matrix = new PatchMatrix(channels.size() * taps, picks.length);
    int imageSize = tensors.getFirst().size() / imagesPerTensor;
    int plane = imageSize / tensors.getFirst().dimension(1);
    tasks.forEach(
        matrix.chunks(),
        (_, chunk) -> {
          int width = matrix.width(chunk);
          float[][] sources = new float[width][];
          int[][] offsets = new int[taps][width];
          for (int column = 0; column < width; column++) {
            long pick = picks[matrix.columns(chunk).start() + column];
            int image = (int) (pick / outputPlane);
            sources[column] = tensors.get(image / imagesPerTensor).floats();
            for (int tap = 0; tap < taps; tap++) {
              int offset = geometry.offset((int) (pick % outputPlane), tap);
              offsets[tap][column] =
                  offset == PADDING ? PADDING : image % imagesPerTensor * imageSize + offset;
            }
          }
          for (int row = 0; row < matrix.rows(); row++) {
            int planeStart = (channels.start() + row / taps) * plane;
            copy(sources, offsets[row % taps], planeStart, matrix.values(chunk), row * width);
          }
        });
    return matrix;
  }

  private static void copy(float[][] sources, int[] offsets, int planeStart, float[] into, int at) {
    for (int column = 0; column < offsets.length; column++) {
      if (offsets[column] != PADDING) {
        into[at + column] = sources[column][planeStart + offsets[column]];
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
