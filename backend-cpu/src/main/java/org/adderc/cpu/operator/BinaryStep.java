package org.adderc.cpu.operator;

import java.util.Arrays;
import org.adderc.cpu.kernel.Aligned;
import org.adderc.cpu.kernel.RowLoop;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.ir.graph.Node;

/**
 * A formula over two values, with broadcasting. A value that repeats along a row is first spread
 * over one, so each formula needs only one kernel. A unit is a piece of a row.
 */
public final class BinaryStep implements Step {
  private final RowLoop loop;
  private final BroadcastRows rows;
  private final int[] inputs;
  private final int output;

  public BinaryStep(Node node, RowLoop loop, int first, int second, int output) {
    this.loop = loop;
    this.rows = new BroadcastRows(node);
    this.inputs = new int[] {first, second};
    this.output = output;
  }

  @Override
  public int units() {
    return rows.pieces();
  }

  @Override
  public long cycles() {
    return rows.size() / 2;
  }

  @Override
  public int scratchSize() {
    return 2 * Scratch.ROW;
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    float[] arena = frame.arena();
    float[] values = scratch.values();
    float[] first = rows.stride(0) == 0 ? values : arena;
    float[] second = rows.stride(1) == 0 ? values : arena;
    for (int unit = from; unit < to; unit++) {
      int index = rows.start(unit);
      int length = rows.length(unit);
      // Later pieces of a row repeat the same value, and are no longer.
      boolean isSpread = unit > from && rows.continuesRow(unit);
      int a = prepare(0, index, isSpread ? 0 : length, arena, values);
      int b = prepare(1, index, isSpread ? 0 : length, arena, values);
      loop.run(first, a, second, b, arena, output + index, length, scratch.parameters());
    }
  }

  /** Where an operand's part of a piece starts: in the scratch, if it repeats. */
  private int prepare(int operand, int index, int spread, float[] arena, float[] values) {
    int source = inputs[operand] + rows.source(operand, index);
    if (rows.stride(operand) == 1) {
      return source;
    }
    int spare = Aligned.START + operand * Scratch.ROW;
    Arrays.fill(values, spare, spare + spread, arena[source]);
    return spare;
  }
}
