package org.adderc.convert;

import java.util.List;
import java.util.Optional;
import org.adderc.engine.Score;
import org.adderc.engine.closeness.OutputCloseness;

/** How a model compares with its original. There are scores only where the data has labels. */
public record Verdict(
    Optional<Score> scoreBefore, Optional<Score> scoreAfter, List<OutputCloseness> outputs) {

  public static final Verdict NONE = new Verdict(Optional.empty(), Optional.empty(), List.of());

  public Verdict {
    outputs = List.copyOf(outputs);
  }
}
