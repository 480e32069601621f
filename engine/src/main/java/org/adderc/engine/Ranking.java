package org.adderc.engine;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Orders the classes of one sample by their scores. */
public final class Ranking {
  /** Wide enough for a softmax that was computed in half precision. */
  private static final double SUM_TOLERANCE = 1e-2;

  /** A class, with the model's own score for it. */
  public record Entry(int index, double score, double probability) {}

  private Ranking() {}

  /** The best classes first. Scores that are not yet probabilities are taken as logits. */
  public static List<Entry> top(double[] scores, int count) {
    double[] probabilities = probabilities(scores);
    return IntStream.range(0, scores.length)
        .mapToObj(index -> new Entry(index, scores[index], probabilities[index]))
        .sorted(Comparator.comparingDouble(entry -> -entry.score()))
        .limit(count)
        .toList();
  }

  /** The first class with the highest score; or −1, which is no label, if all are NaN. */
  public static int best(double[] scores) {
    int best = -1;
    double bestScore = Double.NEGATIVE_INFINITY;
    for (int index = 0; index < scores.length; index++) {
      if (scores[index] > bestScore) {
        best = index;
        bestScore = scores[index];
      }
    }
    return best;
  }

  /** Whether a class is among the best. Of equal scores the first wins, and NaN never does. */
  static boolean isAmongTop(double[] scores, int index, int count) {
    double own = scores[index];
    long ahead =
        IntStream.range(0, scores.length)
            .filter(other -> scores[other] > own || (scores[other] == own && other < index))
            .count();
    return own > Double.NEGATIVE_INFINITY && ahead < count;
  }

  /** The scores if they are probabilities, or else their softmax. */
  public static double[] probabilities(double[] scores) {
    return areProbabilities(scores) ? scores : softmax(scores);
  }

  private static boolean areProbabilities(double[] scores) {
    return Arrays.stream(scores).allMatch(score -> score >= 0)
        && Math.abs(Arrays.stream(scores).sum() - 1) < SUM_TOLERANCE;
  }

  private static double[] softmax(double[] logits) {
    double largest = Arrays.stream(logits).max().orElse(0);
    double[] weights = Arrays.stream(logits).map(logit -> Math.exp(logit - largest)).toArray();
    double sum = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / sum).toArray();
  }
}
