package org.adderc.cpu.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adderc.core.Tensor;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.reference.Reference;

/**
 * Any operator that only moves its first operand's elements: Transpose, Slice, Pad, Gather, Expand
 * and Tile. The reference is run once on the elements' indices, to see where each one goes. A unit
 * is a run of the result whose sources lie evenly apart.
 */
public final class RearrangeStep implements Step {
  private static final int FILL = -1;

  /** For each run: its start in the result, its first source and their distance. Then the end. */
  private final int[] runs;

  private final float fill;
  private final int input;
  private final int output;

  /** For a node whose other operands are constant. */
  public RearrangeStep(Node node, int input, int output) {
    boolean pads = node.op() instanceof Op.Pad;
    long[] indices = new long[(int) node.operand(0).type().size()];
    Arrays.setAll(indices, index -> index);
    List<Tensor> operands = new ArrayList<>();
    operands.add(Tensor.of(indices, node.operand(0).type().shape()));
    for (int index = 1; index < node.operands().size(); index++) {
      operands.add(pads && index == 2 ? Tensor.of(new long[] {FILL}) : node.constant(index));
    }
    this.runs = findRuns(Reference.evaluate(node, operands).longs());
    this.fill = pads ? node.constant(2).floats()[0] : 0;
    this.input = input;
    this.output = output;
  }

  private static int[] findRuns(long[] sources) {
    IntStream.Builder runs = IntStream.builder();
    int start = 0;
    while (start < sources.length) {
      long first = sources[start];
      long distance = first == FILL || start + 1 == sources.length ? 0 : sources[start + 1] - first;
      int end = start + 1;
      while (end < sources.length
          && (sources[end] == FILL) == (first == FILL)
          && sources[end] == sources[end - 1] + distance) {
        end++;
      }
      runs.add(start).add((int) first).add((int) distance);
      start = end;
    }
    return runs.add(sources.length).build().toArray();
  }

  @Override
  public int units() {
    return runs.length / 3;
  }

  @Override
  public long cycles() {
    return runs[runs.length - 1] / 2 + 20L * units();
  }

  @Override
  public void run(Frame frame, Scratch scratch, int from, int to) {
    float[] arena = frame.arena();
    for (int run = 3 * from; run < 3 * to; run += 3) {
      int target = output + runs[run];
      int length = runs[run + 3] - runs[run];
      int source = input + runs[run + 1];
      int distance = runs[run + 2];
      if (runs[run + 1] == FILL) {
        Arrays.fill(arena, target, target + length, fill);
      } else if (distance == 1) {
        System.arraycopy(arena, source, arena, target, length);
      } else if (distance == 2) {
        // With a constant distance, C2 drops the bounds checks.
        for (int index = 0; index < length; index++) {
          arena[target + index] = arena[source + 2 * index];
        }
      } else {
        for (int index = 0; index < length; index++) {
          arena[target + index] = arena[source + index * distance];
        }
      }
    }
  }
}
