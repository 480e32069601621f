package org.adderc.cpu.pool;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adderc.cpu.kernel.Aligned;
import org.adderc.cpu.kernel.Mover;
import org.adderc.cpu.kernel.Moves;
import org.adderc.cpu.kernel.RowLoop;
import org.adderc.cpu.kernel.Tiling;
import org.adderc.cpu.step.Scratch;
import org.adderc.ir.op.Window;

/**
 * The passes that pool some output rows of some planes. A window is folded one axis at a time, each
 * over the whole block as if it were one long row: that also folds across the ends of rows and
 * planes, at places that no output is then taken from.
 */
final class Block {
  /**
   * With shorter rows, a call for each would cost more than folding the rows that a stride skips.
   */
  private static final int LONG_ROW = 24;

  private static final int BUFFERS = 3;

  /** A place in one of the scratch's buffers, or in the input. */
  private record Spot(int buffer, int offset) {
    static final int INPUT = -1;

    Spot plus(int distance) {
      return new Spot(buffer, offset + distance);
    }
  }

  private record Pass(Spot first, Spot second, Spot target, int length) {}

  private final List<Pass> passes = new ArrayList<>();
  private final int planes;
  private final int room;
  private final Moves picks;

  /** Where the passes so far have left their result, and how it lies there. */
  private Spot current;

  private int planePitch;
  private int rowStride;

  Block(PoolShape shape, int planes, int outputRows) {
    this.planes = planes;
    int rowPitch = shape.pitch(0);
    int inputRows = (int) shape.rows().reach(outputRows);
    current = new Spot(shape.isPadded() ? 0 : Spot.INPUT, 0);
    planePitch = shape.isPadded() ? inputRows * rowPitch : shape.inputPlane();
    rowStride = shape.rows().window().stride();
    room = Tiling.wholeVectors((planes - 1) * planePitch + inputRows * rowPitch) + 2 * Moves.MARGIN;

    Window.Axis rows = shape.rows().window();
    if (rows.stride() > 1 && rows.kernel() > 1 && rowPitch >= LONG_ROW) {
      foldWantedRows(rows, rowPitch, outputRows);
    } else {
      fold(rows, rowPitch, (planes - 1) * planePitch + inputRows * rowPitch);
    }
    int size = (planes - 1) * planePitch + ((outputRows - 1) * rowStride + 1) * rowPitch;
    for (int axis = 1; axis < shape.axes().size(); axis++) {
      Window.Axis window = shape.axes().get(axis).window();
      fold(window, shape.pitch(axis), size);
      size -= (window.extent() - 1) * shape.pitch(axis);
    }
    picks = picks(shape, outputRows);
  }

  private void foldWantedRows(Window.Axis rows, int rowPitch, int outputRows) {
    Spot result = spare(current, current);
    int length = Tiling.wholeVectors(rowPitch);
    for (int row = 0; row < planes * outputRows; row++) {
      Spot top =
          current.plus(row / outputRows * planePitch + row % outputRows * rowStride * rowPitch);
      Spot target = result.plus(row * rowPitch);
      for (int tap = 1; tap < rows.kernel(); tap++) {
        Spot next = top.plus(tap * rows.dilation() * rowPitch);
        passes.add(new Pass(tap == 1 ? top : target, next, target, length));
      }
    }
    current = result;
    planePitch = outputRows * rowPitch;
    rowStride = 1;
  }

  /** Doubles the taps folded, or adds one, by the kernel's binary digits: 13 takes five passes. */
  private void fold(Window.Axis window, int pitch, int size) {
    Spot single = current;
    int distance = window.dilation() * pitch;
    int taps = 1;
    for (int digit = Integer.highestOneBit(window.kernel()) / 2; digit > 0; digit /= 2) {
      join(current.plus(taps * distance), single, size - (2 * taps - 1) * distance);
      taps *= 2;
      if ((window.kernel() & digit) != 0) {
        join(single.plus(taps * distance), single, size - taps * distance);
        taps++;
      }
    }
  }

  private void join(Spot other, Spot kept, int length) {
    Spot target = spare(current, kept);
    passes.add(new Pass(current, other, target, length));
    current = target;
  }

  private static Spot spare(Spot one, Spot other) {
    int buffer = 0;
    while (buffer == one.buffer() || buffer == other.buffer()) {
      buffer++;
    }
    return new Spot(buffer, 0);
  }

  private Moves picks(PoolShape shape, int outputRows) {
    int row = shape.outputRow();
    int rowDistance = rowStride * shape.pitch(0);
    int[] corners = IntStream.range(0, row).map(shape::cornerInRow).toArray();
    int[] sources = new int[outputRows * row];
    Arrays.setAll(sources, index -> index / row * rowDistance + corners[index % row]);
    return Moves.of(sources, shape.axes().getLast().window().stride(), planePitch, sources.length);
  }

  int planes() {
    return planes;
  }

  /** Where in the scratch a padded input must lie. */
  int paddedStart() {
    return bufferStart(0);
  }

  int scratchEnd() {
    return bufferStart(BUFFERS);
  }

  /**
   * Leaves the outputs side by side in the scratch, and returns where.
   *
   * @param input where the first window starts in the arena, unless it has been padded
   */
  int run(RowLoop fold, Mover picker, float[] arena, int input, Scratch scratch) {
    float[] values = scratch.values();
    for (int index = 0; index < passes.size(); index++) {
      Pass pass = passes.get(index);
      fold.run(
          pass.first().buffer() == Spot.INPUT ? arena : values,
          start(pass.first(), input),
          pass.second().buffer() == Spot.INPUT ? arena : values,
          start(pass.second(), input),
          values,
          start(pass.target(), input),
          pass.length(),
          scratch.parameters());
    }
    int results = bufferStart(current.buffer() == 0 ? 1 : 0);
    float[] source = current.buffer() == Spot.INPUT ? arena : values;
    picker.run(picks, source, start(current, input), values, results, planes, 0);
    return results;
  }

  private int start(Spot spot, int input) {
    return spot.offset() + (spot.buffer() == Spot.INPUT ? input : bufferStart(spot.buffer()));
  }

  private int bufferStart(int buffer) {
    return Aligned.START + Moves.MARGIN + buffer * room;
  }
}
