package org.adderc.cpu.layer;

import java.util.Arrays;
import java.util.List;
import org.adderc.ir.index.WindowTaps;
import org.adderc.ir.op.Window;

/**
 * How a window slides over one channel.
 *
 * @param window with explicit pads and at least one axis
 */
public record Geometry(Window window, List<Integer> inputSizes, List<Integer> outputSizes) {
  /** Between tensors of these N×C×… shapes. */
  public static Geometry of(Window window, int[] input, int[] output) {
    if (window.rank() == 0) {
      return new Geometry(Window.of(Window.Axis.UNIT), List.of(1), List.of(1));
    }
    int[] inputSizes = WindowTaps.spatial(input);
    return new Geometry(
        window.resolve(inputSizes),
        Arrays.stream(inputSizes).boxed().toList(),
        Arrays.stream(WindowTaps.spatial(output)).boxed().toList());
  }

  /** The distance between the inputs of neighbouring positions. */
  int stride() {
    return window.axes().getLast().stride();
  }

  /** Whether each output position reads just the input at the same position. */
  boolean isPointwise() {
    return window.axes().stream()
        .allMatch(
            axis ->
                axis.kernel() == 1
                    && axis.stride() == 1
                    && axis.padBegin() == 0
                    && axis.padEnd() == 0);
  }

  int inputPlane() {
    return product(inputSizes);
  }

  int outputPlane() {
    return product(outputSizes);
  }

  /** Where in the input plane a position's window would start, if it were not padded. */
  long corner(int position) {
    long corner = 0;
    long pitch = 1;
    int rest = position;
    for (int axis = window.rank() - 1; axis >= 0; axis--) {
      corner += pitch * (rest % outputSizes.get(axis)) * window.axis(axis).stride();
      rest /= outputSizes.get(axis);
      pitch *= inputSizes.get(axis);
    }
    return corner;
  }

  /** The same, without its first axis: within one row of an image, or one slice of a volume. */
  Geometry inner() {
    int rank = window.rank();
    return new Geometry(
        new Window(window.axes().subList(1, rank), Window.Padding.EXPLICIT, false),
        inputSizes.subList(1, rank),
        outputSizes.subList(1, rank));
  }

  /** For each tap and output position, the index in the input plane, or padding. */
  int[][] sources() {
    int[][] sources = new int[window.taps()][];
    Arrays.setAll(sources, taps()::sources);
    return sources;
  }

  WindowTaps taps() {
    return new WindowTaps(window, shape(inputSizes), shape(outputSizes));
  }

  private static int[] shape(List<Integer> sizes) {
    int[] shape = new int[sizes.size() + 2];
    Arrays.setAll(shape, axis -> axis < 2 ? 1 : sizes.get(axis - 2));
    return shape;
  }

  private static int product(List<Integer> sizes) {
    int product = 1;
    for (int size : sizes) {
      product *= size;
    }
    return product;
  }
}
