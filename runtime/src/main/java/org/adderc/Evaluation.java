package org.adderc;

import org.adderc.engine.Score;

/** How a classifier did on labelled samples. */
public final class Evaluation {
  private final Score score;

  Evaluation(Score score) {
    this.score = score;
  }

  /** Returns the fraction of samples whose highest score was their label's. */
  public double top1() {
    return score.top1();
  }

  /** Returns the fraction of samples whose label had one of the five highest scores. */
  public double top5() {
    return score.top5();
  }

  /** Returns the number of classes that the model tells apart. */
  public int classes() {
    return score.classes();
  }

  /** Returns the number of samples whose highest score was their label's. */
  public int correct() {
    return score.correct();
  }

  /** Returns the number of samples that were scored. */
  public int samples() {
    return score.samples();
  }

  @Override
  public String toString() {
    return correct() + " of " + samples() + " correct";
  }
}
