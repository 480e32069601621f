package org.adderc.convert;

import java.util.OptionalInt;
import org.adderc.ir.op.Op;

/** How many terms the converted layers get. */
public sealed interface TermChoice {
  /** As few as keep the model near its CNN. */
  record Auto() implements TermChoice {}

  /** The same where layers are fitted, and one term where training converts them. */
  record Unstated() implements TermChoice {}

  record Exactly(int count) implements TermChoice {
    public Exactly {
      if (count < 1 || count > Op.AdderConv.MOST_TERMS) {
        throw new IllegalArgumentException(
            "a layer has 1 to %d terms, not %d".formatted(Op.AdderConv.MOST_TERMS, count));
      }
    }
  }

  default OptionalInt stated() {
    return this instanceof Exactly(int count) ? OptionalInt.of(count) : OptionalInt.empty();
  }
}
