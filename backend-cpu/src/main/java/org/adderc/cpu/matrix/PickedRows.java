package org.adderc.cpu.matrix;

import org.adderc.cpu.kernel.Aligned;
import org.adderc.cpu.kernel.Kernel;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.PickLoop;

/**
 * A narrow matrix whose rows are summed, or added to, a picked few at a time. Each column's
 * arithmetic is the same at every vector width. It is for one thread.
 */
public final class PickedRows {
  public static final int WIDTH = PickLoop.WIDTH;

  private static final KernelSet KERNELS = new KernelSet();
  private static final Kernel<PickLoop> SUM = KERNELS.pickLoop(PickLoop.Kind.SUM);
  private static final Kernel<PickLoop> ADD = KERNELS.pickLoop(PickLoop.Kind.ADD);

  private final float[] values;

  public PickedRows(int rows) {
    KERNELS.warmUp();
    values = Aligned.floats(Aligned.START + rows * WIDTH);
  }

  /** Room for a value for each column, followed by another. */
  public static float[] newLine() {
    return new float[2 * WIDTH];
  }

  public float get(int row, int column) {
    return values[Aligned.START + row * WIDTH + column];
  }

  public void set(int row, int column, float value) {
    values[Aligned.START + row * WIDTH + column] = value;
  }

  /** Sets a line to Σ row, followed by Σ factor·row, over a stretch of the picks. */
  public void sum(char[] picks, float[] factors, int from, int to, float[] line) {
    SUM.get().run(values, Aligned.START, picks, factors, from, to, line);
  }

  /** Adds a line's first half, and factor times its second half, to each row of such a stretch. */
  public void add(char[] picks, float[] factors, int from, int to, float[] line) {
    ADD.get().run(values, Aligned.START, picks, factors, from, to, line);
  }
}
