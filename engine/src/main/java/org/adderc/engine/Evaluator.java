package org.adderc.engine;

import java.util.Locale;
import java.util.Map;
import org.adderc.core.InvalidDataException;
import org.adderc.core.Tensor;
import org.adderc.data.Batch;
import org.adderc.data.Dataset;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.type.Elements;

/** Scores a classifier against labels. */
public final class Evaluator {
  private static final int LARGEST_BATCH = 64;

  /** About six 224×224 colour images. Activations grow with the input, and must fit the heap. */
  private static final int INPUT_ELEMENTS_PER_BATCH = 1 << 20;

  private Evaluator() {}

  /** Scores every sample, reporting progress under the name of a task. */
  public static Score evaluate(Session session, Dataset data, String task, Monitor monitor) {
    if (!data.isLabelled() || data.size() == 0) {
      throw new InvalidDataException("accuracy needs labelled samples, and the data has none");
    }
    Graph graph = session.graph();
    ClassScores scores =
        ClassScores.of(graph, data).orElseThrow(() -> ClassScores.missing("accuracy", graph));
    data.requireClassesAtMost(scores.classes());
    monitor.progress(task, 0, data.size());
    int batchSize = batchSize(data);
    int correct = 0;
    int inTopFive = 0;
    for (int from = 0; from < data.size(); from += batchSize) {
      int to = Math.min(from + batchSize, data.size());
      Batch batch = data.range(from, to);
      Tensor[] outputs = session.run(batch.inputs().toArray(Tensor[]::new));
      if (outputs[scores.output()].size() != batch.size() * scores.width()) {
        throw ClassScores.missing("accuracy", graph);
      }
      for (int sample = 0; sample < batch.size(); sample++) {
        double[] own = scores.read(outputs, sample);
        int label = batch.labels()[sample];
        correct += Ranking.isAmongTop(own, label, 1) ? 1 : 0;
        inTopFive += Ranking.isAmongTop(own, label, 5) ? 1 : 0;
      }
      monitor.progress(task, to, data.size(), Map.of("accuracy", (double) correct / to));
    }
    return new Score(correct, inTopFive, data.size(), scores.classes());
  }

  public static void warnIfNearChance(Score score, Monitor monitor) {
    if (score.isNearChance()) {
      monitor.warn(
          String.format(
              Locale.ROOT,
              "the model scores %.1f%%, and guessing would score %.1f%%. The preprocessing is probably wrong: check ImageOptions.mean, ImageOptions.std, ImageOptions.bgr, ImageOptions.byteRange and ImageOptions.centerCrop, and the order of the classes",
              100 * score.top1(),
              100.0 / score.classes()));
    }
  }

  /** For data that is learnt from and scored alike, even if its name calls it a test split. */
  public static void warnOfOneSplit(Monitor monitor) {
    monitor.warn(
        "the data has only one split, so the model learns from the samples that it is scored on, and its accuracy is no test accuracy; give data with a training and a test split");
  }

  /** Whether an output holds one score per class for each sample: N×C, with any axes of 1. */
  public static boolean holdsClassScores(Tensor output, int batch) {
    int classes = output.size() / batch;
    if (classes < 2 || (batch > 1 && output.dimension(0) != batch)) {
      return false;
    }
    for (int axis = batch > 1 ? 1 : 0; axis < output.rank(); axis++) {
      if (output.dimension(axis) == classes) {
        return true;
      }
    }
    return false;
  }

  /** As many samples as should be run at once. */
  public static int batchSize(Dataset data) {
    return batchSize(data.range(0, 1).inputs().stream().mapToLong(Tensor::size).sum());
  }

  /** The same, for samples of this many elements. */
  public static int batchSize(long elements) {
    return Math.clamp(INPUT_ELEMENTS_PER_BATCH / Math.max(elements, 1), 1, LARGEST_BATCH);
  }

  /** The first class with the highest score; or −1, which is no label, if all are NaN. */
  public static int bestClass(Tensor scores, int offset, int classes) {
    int best = -1;
    double bestScore = Double.NEGATIVE_INFINITY;
    for (int c = 0; c < classes; c++) {
      double score = Elements.getDouble(scores, offset + c);
      if (score > bestScore) {
        best = c;
        bestScore = score;
      }
    }
    return best;
  }
}
