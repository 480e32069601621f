package org.adderc;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.adderc.engine.Ranking;

/** One class that a classifier gives an image. Instances are immutable. */
public final class Prediction {
  private final Ranking.Entry entry;
  private final Optional<String> name;

  Prediction(Ranking.Entry entry, List<String> classNames) {
    this.entry = entry;
    this.name = classNames.stream().skip(entry.index()).findFirst();
  }

  /** Returns the class's number, from 0. */
  public int index() {
    return entry.index();
  }

  /** Returns the class's name, if the model has {@linkplain Model#classNames names}. */
  public Optional<String> name() {
    return name;
  }

  /** Returns the softmax of the model's scores, or the score itself if they already sum to 1. */
  public double probability() {
    return entry.probability();
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT, "%s: %.1f%%", name.orElse("class " + index()), 100 * probability());
  }
}
