package org.adderc.spark.cluster;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.adderc.train.tape.Vectors;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;

/** A round with nothing to compute: floats are broadcast to two workers, and summed again. */
record ExchangeBenchmark(SparkSession spark) {
  private static final int RESNET_20 = 270_000;
  private static final int RESNET_50 = 25_600_000;

  /** A parameter, and Adam's two momenta. */
  private static final int STATE_PER_PARAMETER = 3;

  void print() {
    System.out.println("\n| exchange | MB | seconds |\n|---|--:|--:|");
    row("ResNet-20's gradient", RESNET_20, 21);
    row("ResNet-20's state", STATE_PER_PARAMETER * RESNET_20, 21);
    row("ResNet-50's state", STATE_PER_PARAMETER * RESNET_50, 3);
  }

  private void row(String name, int floats, int turns) {
    float[] values = new float[floats];
    Random random = new Random(0);
    for (int at = 0; at < floats; at++) {
      values[at] = (float) random.nextGaussian();
    }
    double seconds = Medians.of(turns, List.of(Medians.seconds(() -> exchange(values))))[0];
    System.out.printf(Locale.ROOT, "| %s | %.1f | %.3f |%n", name, floats * 4e-6, seconds);
  }

  private void exchange(float[] values) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Broadcast<float[]> sent = context.broadcast(values);
    context
        .parallelize(List.of(0, 1), 2)
        .map(_ -> sent.value().clone())
        .treeReduce(
            (sum, other) -> {
              Vectors.add(other, sum);
              return sum;
            });
    sent.destroy();
  }
}
