package org.adderc.cpu.step;

import org.adderc.cpu.kernel.Aligned;
import org.adderc.cpu.kernel.RowLoop;
import org.adderc.cpu.kernel.Rows;
import org.adderc.cpu.kernel.Sums;
import org.adderc.cpu.kernel.Tiling;

/** One thread's working memory. Nothing in it outlives a call of a step. */
public final class Scratch {
  /** The longest row that steps work on at a time. */
  public static final int ROW = 2048;

  private static final float[] ZEROS = new float[ROW];

  private final float[] values;
  private final float[] parameters = new float[RowLoop.MAX_PARAMETERS];
  private final Rows rows = new Rows();
  private final Sums sums = new Sums();

  public Scratch(int size) {
    values = Aligned.floats(Aligned.START + Tiling.wholeVectors(size));
  }

  /** A row of zeros, which nobody writes to. */
  public static float[] zeros() {
    return ZEROS;
  }

  public float[] values() {
    return values;
  }

  /** Room for a formula's parameters. */
  public float[] parameters() {
    return parameters;
  }

  public Rows rows() {
    return rows;
  }

  public Sums sums() {
    return sums;
  }
}
