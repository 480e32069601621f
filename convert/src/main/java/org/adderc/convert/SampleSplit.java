package org.adderc.convert;

import java.util.Arrays;
import org.adderc.core.AddercException;
import org.adderc.data.Dataset;

/** The training samples, parted into those to fit on and those on which fits are compared. */
record SampleSplit(Calibration toFit, Calibration heldOut) {
  /** Comparing outputs takes few samples: a fifth, or what these multiply-adds afford. */
  private static final double COMPARING_WORK = 2e11;

  private static final int COMPARED_PARTS = 5;
  private static final int FEWEST_COMPARED = 32;
  private static final int MOST_COMPARED = 512;

  /** Counting wrong answers takes many: what the fit does not need, and at least half. */
  private static final double COUNTING_WORK = 1e12;

  private static final int FEWEST_COUNTED = 500;
  private static final int MOST_COUNTED = 5000;

  /** With fewer to fit on than this, the held-out samples are worth one more fit. */
  private static final int FEW_TO_FIT = 128;

  /** Whether the chosen terms are fitted again, on all the samples. A limit forbids that. */
  boolean endsWithAll(ConversionRequest request) {
    int wanted = Math.min(FEW_TO_FIT, request.samples().orElse(FEW_TO_FIT));
    return request.maxDrop().isEmpty() && toFit.training().size() < wanted;
  }

  static int mostHeldOut(ConversionRequest request) {
    return request.maxDrop().isPresent() ? MOST_COUNTED : MOST_COMPARED;
  }

  static SampleSplit of(Calibration calibration, Workload workload, ConversionRequest request) {
    Dataset training = calibration.training();
    if (training.size() < 2 && request.maxDrop().isPresent()) {
      throw new AddercException(
          training
              + " has one sample, and ConvertOptions.maxDrop holds some out; give a few thousand");
    } else if (training.size() < 2) {
      return new SampleSplit(calibration, calibration);
    }
    double sampleCost = workload.cost() / calibration.batchSize();
    int count =
        request.maxDrop().isPresent()
            ? toCount(training.size(), sampleCost, request)
            : toCompare(training.size(), sampleCost, request);
    int[] order = training.shuffledIndices(request.seed());
    int first = order.length - count;
    return new SampleSplit(
        calibration.learningFrom(Arrays.copyOf(order, first), request.seed()),
        calibration.learningFrom(Arrays.copyOfRange(order, first, order.length), request.seed()));
  }

  private static int toCompare(int available, double sampleCost, ConversionRequest request) {
    double wanted = Math.min(COMPARING_WORK / sampleCost, request.samples().orElse(MOST_COMPARED));
    return Math.min(
        Math.ceilDiv(available, COMPARED_PARTS),
        (int) Math.clamp(wanted, FEWEST_COMPARED, MOST_COMPARED));
  }

  private static int toCount(int available, double sampleCost, ConversionRequest request) {
    int spare = available - request.samples().orElse(Budget.DEFAULT_SAMPLES);
    int affordable = (int) Math.clamp(COUNTING_WORK / sampleCost, FEWEST_COUNTED, MOST_COUNTED);
    return Math.min(Math.max(spare, available / 2), affordable);
  }

  /** How many of the held-out batches to compare outputs on. */
  static int comparedBatches(Calibration heldOut) {
    return heldOut.batchesFor(Math.min(MOST_COMPARED, heldOut.training().size()));
  }
}
