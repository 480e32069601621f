package org.adderc.ir.reference;

import java.util.ArrayList;
import java.util.List;
import org.adderc.core.Tensor;
import org.adderc.ir.index.ResizeAxis;
import org.adderc.ir.op.Op;

/** Reads a tensor at the points of a grid. */
final class GridSampling {
  private static final double CUBIC_COEFFICIENT = -0.75;

  private GridSampling() {}

  static void sample(Op.GridSample op, Tensor x, Tensor grid, Tensor out) {
    if (x.size() == 0) {
      throw new ArithmeticException("its input is empty");
    }
    int axes = x.rank() - 2;
    int channels = x.dimension(1);
    int inputs = x.size() / x.dimension(0) / channels;
    int points = out.size() / x.dimension(0) / channels;
    for (int point = 0; point < x.dimension(0) * points; point++) {
      List<Tap> taps = List.of(new Tap(0, 1));
      for (int axis = 0; axis < axes; axis++) {
        int length = x.dimension(axis + 2);
        float coordinate = grid.floats()[point * axes + axes - 1 - axis];
        taps = Tap.product(taps, along(op, coordinate, length), length);
      }
      int firstPlane = point / points * channels;
      for (int plane = firstPlane; plane < firstPlane + channels; plane++) {
        out.floats()[plane * points + point % points] =
            (float) Tap.sum(taps, x.floats(), plane * inputs);
      }
    }
  }

  private static List<Tap> along(Op.GridSample op, float coordinate, int length) {
    // In float32, so that a point halfway between two elements is so here too.
    float position =
        op.alignCorners()
            ? (coordinate + 1) / 2 * (length - 1)
            : ((coordinate + 1) * length - 1) / 2;
    double below = Math.floor(position);
    double past = position - below;
    List<Tap> taps = new ArrayList<>();
    switch (op.mode()) {
      case NEAREST -> add(taps, op, Math.rint(position), length, 1);
      case LINEAR -> {
        add(taps, op, below, length, 1 - past);
        add(taps, op, below + 1, length, past);
      }
      case CUBIC -> {
        for (int step = -1; step <= 2; step++) {
          add(
              taps,
              op,
              below + step,
              length,
              ResizeAxis.cubic(Math.abs(step - past), CUBIC_COEFFICIENT));
        }
      }
    }
    return taps;
  }

  private static void add(
      List<Tap> taps, Op.GridSample op, double position, int length, double weight) {
    long index = (long) position;
    long inside =
        switch (op.outside()) {
          case ZEROS -> index;
          case BORDER -> Math.clamp(index, 0, length - 1);
          case REFLECTION -> reflect(index, length, op.alignCorners());
        };
    if (inside >= 0 && inside < length) {
      taps.add(new Tap((int) inside, weight));
    }
  }

  /** The mirror stands at the centre of the last element if corners align, and else at its edge. */
  private static long reflect(long index, int length, boolean alignCorners) {
    long period = Math.max(1, 2L * (alignCorners ? length - 1 : length));
    long phase = Math.floorMod(index, period);
    return phase < length ? phase : period - phase - (alignCorners ? 0 : 1);
  }
}
