package org.adderc.ir.reference;

import java.util.Arrays;
import java.util.List;
import org.adderc.core.Tensor;
import org.adderc.ir.index.AxisSplit;
import org.adderc.ir.index.Cursor;
import org.adderc.ir.index.PadAxis;
import org.adderc.ir.index.SliceAxis;
import org.adderc.ir.index.Strides;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Elements;

/** Operators that copy elements without looking at them. */
final class Movement {
  private Movement() {}

  /** Gives the input position that an output position reads along one axis. */
  @FunctionalInterface
  interface Source {
    int position(int axis, int outputPosition);
  }

  static void transpose(Op.Transpose transpose, Tensor x, Tensor out) {
    int[] strides = Strides.of(x.shape());
    int[] permuted = transpose.permutation().stream().mapToInt(axis -> strides[axis]).toArray();
    copy(x, new Cursor(out.shape(), permuted), out);
  }

  static void expand(Tensor x, Tensor out) {
    if (x.size() > 1) {
      copy(x, Cursor.broadcast(x.shape(), out.shape()), out);
    } else {
      fill(x, out);
    }
  }

  static void concat(int axis, List<Tensor> parts, Tensor out) {
    int outer = AxisSplit.of(out.shape(), axis).outer();
    int next = 0;
    for (int block = 0; block < outer; block++) {
      for (Tensor part : parts) {
        int run = part.size() / outer;
        Elements.copy(part, block * run, out, next, run);
        next += run;
      }
    }
  }

  static void gather(int axis, Tensor x, Tensor indices, Tensor out) {
    AxisSplit split = AxisSplit.of(x.shape(), axis);
    int next = 0;
    for (int block = 0; block < split.outer(); block++) {
      for (int entry = 0; entry < indices.size(); entry++) {
        int row = block * split.length() + split.named(Elements.getLong(indices, entry));
        Elements.copy(x, row * split.inner(), out, next, split.inner());
        next += split.inner();
      }
    }
  }

  static void slice(Op.Slice slice, Tensor x, Tensor starts, Tensor ends, Tensor out) {
    List<SliceAxis> axes = SliceAxis.all(slice, x.shape(), starts.longs(), ends.longs());
    remap(x, out, (axis, position) -> axes.get(axis).source(position));
  }

  static void tile(Tensor x, Tensor out) {
    remap(x, out, (axis, position) -> position % x.dimension(axis));
  }

  static void pad(Op.Pad pad, Tensor x, Tensor pads, Tensor value, Tensor out) {
    long[] amounts = pads.longs();
    PadAxis[] axes = new PadAxis[x.rank()];
    for (int axis = 0; axis < axes.length; axis++) {
      long end = amounts[axes.length + axis];
      axes[axis] = new PadAxis(pad.mode(), x.dimension(axis), amounts[axis], end);
    }
    fill(value, out);
    remap(x, out, (axis, position) -> axes[axis].source(position));
  }

  /** Copies each output from its source. One with a negative source is left as it is. */
  static void remap(Tensor x, Tensor out, Source source) {
    if (x.rank() == 0) {
      fill(x, out);
      return;
    }
    int last = x.rank() - 1;
    int width = out.dimension(last);
    Cursor rows = Cursor.over(Arrays.copyOf(out.shape(), last));
    for (int start = 0; start < out.size(); start += width) {
      int row = sourceRow(x, rows, source);
      for (int column = 0; row >= 0 && column < width; column++) {
        int position = source.position(last, column);
        if (position >= 0) {
          Elements.copy(x, row * x.dimension(last) + position, out, start + column);
        }
      }
      rows.next();
    }
  }

  private static int sourceRow(Tensor x, Cursor rows, Source source) {
    int row = 0;
    for (int axis = 0; axis < x.rank() - 1; axis++) {
      int position = source.position(axis, rows.position(axis));
      if (position < 0) {
        return position;
      }
      row = row * x.dimension(axis) + position;
    }
    return row;
  }

  private static void copy(Tensor x, Cursor sources, Tensor out) {
    for (int index = 0; index < out.size(); index++) {
      Elements.copy(x, sources.next(), out, index);
    }
  }

  /** Doubles the filled part at each step, which is fast for every element type. */
  private static void fill(Tensor scalar, Tensor out) {
    Elements.copy(scalar, 0, out, 0);
    int filled = 1;
    while (filled < out.size()) {
      int run = Math.min(filled, out.size() - filled);
      Elements.copy(out, 0, out, filled, run);
      filled += run;
    }
  }
}
