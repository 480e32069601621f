package org.adderc.cpu.operator;

import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;

/** Compares two float32 values, with broadcasting, into a bool slot. A unit is a piece of a row. */
public final class CompareStep implements Step {
  private final BroadcastRows rows;
  private final boolean holdsIfLess;
  private final boolean holdsIfEqual;
  private final int first;
  private final int second;
  private final int slot;

  public CompareStep(Node node, Op.Binary.Kind kind, int first, int second, int slot) {
    this.rows = new BroadcastRows(node);
    this.holdsIfLess = kind != Op.Binary.Kind.EQUAL;
    this.holdsIfEqual = kind != Op.Binary.Kind.LESS;
    this.first = first;
    this.second = second;
    this.slot = slot;
  }

  @Override
  public int units() {
    return rows.pieces();
  }

  @Override
  public long cycles() {
    return 3L * rows.size();
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    float[] arena = frame.arena();
    byte[] truths = frame.tensor(slot).bytes();
    int ifLess = holdsIfLess ? 1 : 0;
    int ifEqual = holdsIfEqual ? 1 : 0;
    for (int unit = from; unit < to; unit++) {
      int start = rows.start(unit);
      int end = start + rows.length(unit);
      int a = first + rows.source(0, start);
      int b = second + rows.source(1, start);
      for (int index = start; index < end; index++) {
        truths[index] =
            (byte) ((arena[a] < arena[b] ? ifLess : 0) | (arena[a] == arena[b] ? ifEqual : 0));
        a += rows.stride(0);
        b += rows.stride(1);
      }
    }
  }
}
