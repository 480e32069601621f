package org.adderc.cpu.operator;

import org.adderc.core.ElementType;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.ir.graph.Node;

/** Adds or subtracts int32 or int64 slots, with broadcasting. A unit is a piece of a row. */
public final class WideSumStep implements Step {
  private final BroadcastRows rows;
  private final int sign;
  private final int unusedBits;
  private final int first;
  private final int second;
  private final int result;

  public WideSumStep(Node node, boolean subtracts, int first, int second, int result) {
    this.rows = new BroadcastRows(node);
    this.sign = subtracts ? -1 : 1;
    this.unusedBits = node.type().element() == ElementType.INT32 ? Integer.SIZE : 0;
    this.first = first;
    this.second = second;
    this.result = result;
  }

  public static boolean supports(ElementType type) {
    return type == ElementType.INT32 || type == ElementType.INT64;
  }

  @Override
  public int units() {
    return rows.pieces();
  }

  @Override
  public long cycles() {
    return 2L * rows.size();
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    long[] left = frame.tensor(first).longs();
    long[] right = frame.tensor(second).longs();
    long[] sums = frame.tensor(result).longs();
    for (int unit = from; unit < to; unit++) {
      int start = rows.start(unit);
      int end = start + rows.length(unit);
      int a = rows.source(0, start);
      int b = rows.source(1, start);
      for (int index = start; index < end; index++) {
        sums[index] = ((left[a] + sign * right[b]) << unusedBits) >> unusedBits;
        a += rows.stride(0);
        b += rows.stride(1);
      }
    }
  }
}
