package org.adderc.ir.index;

/** A shape seen as outer × length × inner around one axis. */
public record AxisSplit(int outer, int length, int inner) {
  public static AxisSplit of(int[] shape, int axis) {
    return new AxisSplit(
        Strides.size(shape, 0, axis), shape[axis], Strides.size(shape, axis + 1, shape.length));
  }

  /** The number of lines that run along the axis. */
  public int lines() {
    return outer * inner;
  }

  /** The row-major index of a position on a line. */
  public int index(int line, int position) {
    return (line / inner * length + position) * inner + line % inner;
  }

  /**
   * The position that an index, which may count from the end, names on the axis.
   *
   * @throws ArithmeticException if there is none
   */
  public int named(long index) {
    if (index < -length || index >= length) {
      throw new ArithmeticException(
          "index %s is outside an axis of length %s".formatted(index, length));
    }
    return (int) (index < 0 ? index + length : index);
  }

  /** The position along the axis of a row-major index. */
  public int position(int index) {
    return index / inner % length;
  }
}
