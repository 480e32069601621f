package org.adderc.passes.edit;

import java.util.stream.IntStream;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.type.Elements;

/** Recognises values that are computed twice, by the same few nodes from the same source. */
public final class Twins {
  /** Bounds the time and the stack that one comparison takes. */
  private static final int MOST_PAIRS = 256;

  private int pairs;

  private Twins() {}

  /** Whether two values are provably equal. */
  public static boolean areEqual(Value a, Value b) {
    return new Twins().match(a, b);
  }

  private boolean match(Value a, Value b) {
    if (a.equals(b)) {
      return true;
    }
    if (a instanceof Constant left && b instanceof Constant right) {
      return a.type().equals(b.type()) && haveSameElements(left.tensor(), right.tensor());
    }
    return ++pairs <= MOST_PAIRS
        && a instanceof Node left
        && b instanceof Node right
        && left.op().equals(right.op())
        && left.operands().size() == right.operands().size()
        && IntStream.range(0, left.operands().size())
            .allMatch(index -> match(left.operand(index), right.operand(index)));
  }

  private static boolean haveSameElements(Tensor a, Tensor b) {
    return IntStream.range(0, a.size())
        .allMatch(
            index ->
                a.type().isFloatingPoint()
                    ? Double.compare(Elements.getDouble(a, index), Elements.getDouble(b, index))
                        == 0
                    : Elements.getLong(a, index) == Elements.getLong(b, index));
  }
}
