package org.adderc.cpu.operator;

import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.ir.graph.Node;

/** Chooses between two float32 values by a bool slot. A unit is a piece of a row. */
public final class WhereStep implements Step {
  private final BroadcastRows rows;
  private final int slot;
  private final int first;
  private final int second;
  private final int output;

  public WhereStep(Node node, int slot, int first, int second, int output) {
    this.rows = new BroadcastRows(node);
    this.slot = slot;
    this.first = first;
    this.second = second;
    this.output = output;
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
    for (int unit = from; unit < to; unit++) {
      int start = rows.start(unit);
      int end = start + rows.length(unit);
      int truth = rows.source(0, start);
      int a = first + rows.source(1, start);
      int b = second + rows.source(2, start);
      for (int index = start; index < end; index++) {
        // Choosing the index, not the value, compiles without a branch.
        arena[output + index] = arena[truths[truth] != 0 ? a : b];
        truth += rows.stride(0);
        a += rows.stride(1);
        b += rows.stride(2);
      }
    }
  }
}
