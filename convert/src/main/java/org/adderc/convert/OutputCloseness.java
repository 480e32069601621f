package org.adderc.convert;

import org.adderc.core.Tensor;
import org.adderc.ir.type.Elements;

/**
 * How near one output of the converted model is to the CNN's, over all its elements and samples.
 *
 * @param relativeError the length of the difference, as a share of the length of the CNN's output
 * @param correlation Pearson's; 0 where either output is constant
 */
public record OutputCloseness(String name, double relativeError, double correlation) {

  /** Collects pairs of outputs. */
  static final class Sums {
    private long count;
    private double cnn;
    private double converted;
    private double cnnSquares;
    private double convertedSquares;
    private double products;
    private double differenceSquares;

    void add(Tensor cnnOutput, Tensor convertedOutput) {
      for (int index = 0; index < cnnOutput.size(); index++) {
        double expected = Elements.getDouble(cnnOutput, index);
        double actual = Elements.getDouble(convertedOutput, index);
        if (Double.isFinite(expected) && Double.isFinite(actual)) {
          add(expected, actual);
        } else if (Double.compare(expected, actual) != 0) {
          differenceSquares = Double.POSITIVE_INFINITY;
        }
      }
    }

    private void add(double expected, double actual) {
      count++;
      cnn += expected;
      converted += actual;
      cnnSquares += expected * expected;
      convertedSquares += actual * actual;
      products += expected * actual;
      differenceSquares += (actual - expected) * (actual - expected);
    }

    OutputCloseness result(String name) {
      double error = differenceSquares == 0 ? 0 : Math.sqrt(differenceSquares / cnnSquares);
      double spreads =
          (cnnSquares - cnn * cnn / count) * (convertedSquares - converted * converted / count);
      double covariance = products - cnn * converted / count;
      return new OutputCloseness(name, error, spreads > 0 ? covariance / Math.sqrt(spreads) : 0);
    }
  }
}
