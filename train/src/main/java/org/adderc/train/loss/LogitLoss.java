package org.adderc.train.loss;

import java.util.Arrays;
import org.adderc.train.operator.LogSumExp;
import org.adderc.train.recipe.Objective;
import org.adderc.train.recipe.Objective.Criterion;
import org.adderc.train.tape.Probe;
import org.adderc.train.tape.Shards;
import org.jspecify.annotations.Nullable;

/** Cross-entropy to the labels, and the Kullback–Leibler divergence from the teacher. */
final class LogitLoss implements Probe {
  private final String node;
  private final int classes;
  private final int batch;
  private final Objective objective;
  private final @Nullable Teacher teacher;
  private final Part[] parts;

  LogitLoss(
      String node, int classes, Shards shards, Objective objective, @Nullable Teacher teacher) {
    this.node = node;
    this.classes = classes;
    this.batch = shards.batch();
    this.objective = objective;
    this.teacher = teacher;
    this.parts = new Part[shards.count()];
    Arrays.setAll(parts, _ -> new Part());
  }

  /** Sets a shard's labels: none, or one for each image. */
  void setLabels(int shard, int[] labels) {
    parts[shard].labels = labels;
  }

  double value() {
    return Arrays.stream(parts).mapToDouble(part -> part.loss).sum() / batch;
  }

  /** The share of the batch that got its label, or without labels the teacher's class. */
  double accuracy() {
    return Arrays.stream(parts).mapToDouble(part -> part.correct).sum() / batch;
  }

  @Override
  public String node() {
    return node;
  }

  @Override
  public void addGradient(int shard, float[] logits, float[] gradient) {
    Part part = parts[shard];
    part.loss = 0;
    part.correct = 0;
    for (int start = 0; start < logits.length; start += classes) {
      int wanted = -1;
      if (teacher != null) {
        double temperature = objective.temperature();
        wanted = bestClass(teacher.logits(shard), start);
        part.soften(teacher.logits(shard), start, temperature, part.target);
        // The square keeps the gradient's size the same at every temperature.
        part.pull(logits, gradient, start, temperature, temperature * temperature);
      }
      if (part.labels.length > 0) {
        wanted = part.labels[start / classes];
        part.aimAt(wanted);
        part.pull(logits, gradient, start, 1, objective.labelWeight());
      }
      if (bestClass(logits, start) == wanted) {
        part.correct++;
      }
    }
  }

  private int bestClass(float[] logits, int start) {
    if (classes == 1) {
      return logits[start] > 0 ? 1 : 0;
    }
    int best = 0;
    for (int c = 1; c < classes; c++) {
      if (logits[start + c] > logits[start + best]) {
        best = c;
      }
    }
    return best;
  }

  /** One shard's sums and scratch memory. Probabilities are held as their logarithms. */
  private final class Part {
    private final boolean sigmoid = objective.loss() == Criterion.SIGMOID;
    private final float[] scaled = new float[classes];

    /** With a sigmoid, each class's "no" follows all the classes' "yes". */
    private final double[] target = new double[sigmoid ? 2 * classes : classes];

    private final double[] predicted = new double[target.length];
    private int[] labels = {};
    private double loss;
    private int correct;

    void aimAt(int label) {
      Arrays.fill(target, Double.NEGATIVE_INFINITY);
      for (int c = 0; c < classes; c++) {
        if (label == (classes == 1 ? 1 : c)) {
          target[c] = 0;
        } else if (sigmoid) {
          target[classes + c] = 0;
        }
      }
    }

    /** Adds one image's weighted divergence from the target, and its gradient. */
    void pull(float[] logits, float[] gradient, int start, double temperature, double weight) {
      soften(logits, start, temperature, predicted);
      for (int i = 0; i < target.length; i++) {
        if (target[i] != Double.NEGATIVE_INFINITY) {
          loss += weight * Math.exp(target[i]) * (target[i] - predicted[i]);
        }
      }
      double factor = weight / temperature / batch;
      for (int c = 0; c < classes; c++) {
        gradient[start + c] += (float) (factor * (Math.exp(predicted[c]) - Math.exp(target[c])));
      }
    }

    void soften(float[] logits, int start, double temperature, double[] logProbabilities) {
      for (int c = 0; c < classes; c++) {
        scaled[c] = (float) (logits[start + c] / temperature);
      }
      double logSum = sigmoid ? 0 : LogSumExp.of(scaled, 0, classes, 1);
      for (int c = 0; c < classes; c++) {
        if (sigmoid) {
          logProbabilities[c] = logSigmoid(scaled[c]);
          logProbabilities[classes + c] = logSigmoid(-scaled[c]);
        } else {
          logProbabilities[c] = scaled[c] - logSum;
        }
      }
    }
  }

  private static double logSigmoid(double x) {
    return Math.min(x, 0) - Math.log1p(Math.exp(-Math.abs(x)));
  }
}
