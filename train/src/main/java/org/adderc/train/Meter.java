package org.adderc.train;

import java.util.LinkedHashMap;
import java.util.Map;

/** The figures shown while training: means over the current epoch, and the speed. */
final class Meter {
  private final int batch;
  private final long startNanos = System.nanoTime();
  private long steps;
  private long epoch;
  private BatchMeans ofEpoch = BatchMeans.NONE;

  Meter(int batch) {
    this.batch = batch;
  }

  void add(long inEpoch, Steps taken, BatchMeans figures) {
    ofEpoch = inEpoch == epoch ? ofEpoch.and(figures) : figures;
    epoch = inEpoch;
    steps += taken.count();
  }

  Map<String, Double> figures() {
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("epoch", (double) epoch);
    figures.put("p", ofEpoch.p());
    figures.put("loss", ofEpoch.loss());
    if (!Double.isNaN(ofEpoch.accuracy())) {
      figures.put("accuracy", ofEpoch.accuracy());
    }
    figures.put("images/s", steps * batch * 1e9 / (System.nanoTime() - startNanos));
    return figures;
  }
}
