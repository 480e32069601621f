package org.adderc.cpu.layer;

import java.util.List;
import java.util.stream.IntStream;
import org.adderc.cpu.kernel.Moves;
import org.adderc.ir.index.WindowTaps;
import org.adderc.ir.op.Window;

/**
 * The copies of one input channel in which each tap of a window finds its inputs side by side, so
 * that padding, strides and row ends never reach a kernel. Inference and training both stage by it.
 *
 * <p>A copy has the output's row length. Taps that differ only in their row share one, a whole
 * number of rows apart, unless a stride makes them read different input rows: a 3×3 window needs
 * three copies, where im2col makes nine.
 *
 * <p>Positions are numbered by row, then image, then column. So with several images, small planes
 * fill whole vectors.
 */
public final class Copies {
  /** The source of a position that holds padding. */
  public static final int PADDING = Moves.PADDING;

  private final Window.Axis rows;
  private final boolean sharesRows;
  private final int inputRows;
  private final int inputRowLength;
  private final int rowLength;
  private final int pitch;
  private final int[][] inRow;

  /** Row r of a copy is input row {@code r·stride + phase − pad}, for one of these. */
  private final List<Integer> phases;

  /** Unless it shares rows, each tap has a copy of its own. */
  public Copies(Geometry geometry, int images, boolean sharesRows) {
    Geometry inner = geometry.inner();
    this.sharesRows = sharesRows;
    rows = geometry.window().axis(0);
    inputRows = geometry.inputSizes().getFirst();
    inputRowLength = inner.inputPlane();
    rowLength = inner.outputPlane();
    pitch = Math.multiplyExact(images, rowLength);
    inRow = inner.sources();
    phases = IntStream.range(0, rows.kernel()).map(this::phase).distinct().boxed().toList();
  }

  public int count() {
    return inRow.length * phases.size();
  }

  /** The copy that a tap reads. */
  public int copy(int tap) {
    return tap % inRow.length * phases.size() + tap / inRow.length % phases.size();
  }

  /** How many positions ahead of its output a tap reads. */
  public int shift(int tap) {
    return rowsAhead(tap / inRow.length) * pitch;
  }

  /** The input that a copy holds at a position, where images lie a distance apart; or padding. */
  public int source(int copy, int position, int imagePitch) {
    int row = rows.inputPosition(position / pitch, 0) + phases.get(copy % phases.size());
    int column = inRow[copy / phases.size()][position % rowLength];
    if (row < 0 || row >= inputRows || column == WindowTaps.PADDING) {
      return PADDING;
    }
    return position % pitch / rowLength * imagePitch + row * inputRowLength + column;
  }

  /** Phases repeat in the order in which they first appear. */
  private int phase(int kernelRow) {
    return kernelRow * rows.dilation() - rowsAhead(kernelRow) * rows.stride();
  }

  private int rowsAhead(int kernelRow) {
    return sharesRows ? kernelRow * rows.dilation() / rows.stride() : 0;
  }
}
