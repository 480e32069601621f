package org.adderc.engine;

import java.util.Locale;
import java.util.Map;
import org.adderc.core.InvalidDataException;
import org.adderc.core.Tensor;
import org.adderc.data.Batch;
import org.adderc.data.Dataset;
import org.adderc.ir.graph.Graph;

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

  /** As many samples as should be run at once. */
  public static int batchSize(Dataset data) {
    return batchSize(data.range(0, 1).inputs().stream().mapToLong(Tensor::size).sum());
  }

  /** The same, for samples of this many elements. */
  public static int batchSize(long elements) {
    return Math.clamp(INPUT_ELEMENTS_PER_BATCH / Math.max(elements, 1), 1, LARGEST_BATCH);
  }
}
