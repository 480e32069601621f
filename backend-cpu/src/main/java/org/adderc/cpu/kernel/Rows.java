package org.adderc.cpu.kernel;

/**
 * Where the rows of a {@link BlockLoop} or a {@link Stencil} lie: for each array, the index of the
 * first row and the distance to the next. A thread reuses one.
 */
public final class Rows {
  int count;
  int length;
  int source;
  int sourcePitch;
  int other;
  int otherPitch;
  int target;
  int targetPitch;
  int table;
  int tablePitch;

  /** Sets the target's number of rows and their length, each at least 1. */
  public Rows size(int rowCount, int rowLength) {
    count = rowCount;
    length = rowLength;
    return this;
  }

  public Rows source(int start, int pitch) {
    source = start;
    sourcePitch = pitch;
    return this;
  }

  public Rows other(int start, int pitch) {
    other = start;
    otherPitch = pitch;
    return this;
  }

  public Rows target(int start, int pitch) {
    target = start;
    targetPitch = pitch;
    return this;
  }

  /** With a pitch of 0, every row has the same entry. */
  public Rows table(int start, int pitch) {
    table = start;
    tablePitch = pitch;
    return this;
  }
}
