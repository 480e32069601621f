package org.adderc.convert.quantize;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.adderc.convert.fit.Tasks;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Node;
import org.adderc.ir.index.Strides;

/**
 * For each filter, the gain and shift that bring a quantized layer's output nearest to the float
 * model's. Both go into the layer's scale and bias, so they cost nothing to run.
 *
 * <p>The shift matters most. Rounding a weight moves every output of its filter the same way, since
 * most inputs lie on one side of it.
 */
public final class Correction {
  /** With few outputs a regression would fit noise, so it is drawn towards changing nothing. */
  private static final int PRIOR_OUTPUTS = 8;

  /** Batches are summed in this many parts, whatever the number of threads. */
  private static final int STRIPES = 16;

  private final float[] gains;
  private final float[] shifts;
  private final double squaredError;
  private final double spread;

  /** Sums over one filter's outputs y, and the errors e by which they miss their targets. */
  private record Moments(long count, double y, double e, double yy, double ye, double ee) {
    static final Moments NONE = new Moments(0, 0, 0, 0, 0, 0);

    Moments plus(Moments other) {
      return new Moments(
          count + other.count,
          y + other.y,
          e + other.e,
          yy + other.yy,
          ye + other.ye,
          ee + other.ee);
    }
  }

  private Correction(Moments[] filters) {
    gains = new float[filters.length];
    shifts = new float[filters.length];
    double error = 0;
    double targetSpread = 0;
    for (int filter = 0; filter < filters.length; filter++) {
      Moments sums = filters[filter];
      double count = Math.max(1, sums.count());
      double yy = sums.yy() - sums.y() * sums.y() / count;
      double ye = sums.ye() - sums.y() * sums.e() / count;
      double ee = sums.ee() - sums.e() * sums.e() / count;
      double trust = count / (count + PRIOR_OUTPUTS);
      // An output that hardly varies has no slope but that of its rounding errors.
      double slope = yy > 1e-9 * sums.yy() ? trust * ye / yy : 0;
      gains[filter] = (float) (1 + slope);
      shifts[filter] = (float) ((trust * sums.e() - slope * sums.y()) / count);
      double meanLeft = (1 - trust) * sums.e();
      error += ee - 2 * slope * ye + slope * slope * yy + meanLeft * meanLeft / count;
      targetSpread += yy + 2 * ye + ee;
    }
    squaredError = Math.max(0, error);
    spread = targetSpread;
  }

  /** Regresses batches of N×M×… targets on a layer's outputs, each of which it asks for once. */
  static Correction fit(List<Tensor> outputs, List<Tensor> targets, Tasks tasks) {
    Moments[][] stripes =
        new Moments[Math.min(STRIPES, outputs.size())][targets.getFirst().dimension(1)];
    tasks.forEach(
        stripes.length,
        (_, stripe) -> {
          Moments[] sums = stripes[stripe];
          Arrays.fill(sums, Moments.NONE);
          for (int batch = stripe; batch < outputs.size(); batch += stripes.length) {
            Tensor output = outputs.get(batch);
            Tensor target = targets.get(batch);
            Arrays.setAll(sums, filter -> sums[filter].plus(moments(output, target, filter)));
          }
        });
    Moments[] filters = new Moments[stripes[0].length];
    Arrays.setAll(
        filters,
        filter -> Stream.of(stripes).map(sums -> sums[filter]).reduce(Moments.NONE, Moments::plus));
    return new Correction(filters);
  }

  private static Moments moments(Tensor output, Tensor target, int filter) {
    float[] outputs = output.floats();
    float[] targets = target.floats();
    int plane = plane(output);
    long count = 0;
    double y = 0;
    double e = 0;
    double yy = 0;
    double ye = 0;
    double ee = 0;
    for (int start = filter * plane; start < outputs.length; start += output.dimension(1) * plane) {
      for (int i = start; i < start + plane; i++) {
        double value = outputs[i];
        double error = targets[i] - value;
        if (Double.isFinite(error)) {
          count++;
          y += value;
          e += error;
          yy += value * value;
          ye += value * error;
          ee += error * error;
        }
      }
    }
    return new Moments(count, y, e, yy, ye, ee);
  }

  /** The sum of the squared errors that are left. */
  double squaredError() {
    return squaredError;
  }

  /** The root mean square of those errors, as a share of the targets' deviation. */
  public double relativeError() {
    return spread > 0 ? Math.sqrt(squaredError / spread) : 0;
  }

  /** A float adder layer with the correction in its scale and bias. */
  public Node applyTo(Node layer) {
    float[] scale = layer.constant(2).floats().clone();
    float[] bias = layer.constant(3).floats().clone();
    for (int filter = 0; filter < gains.length; filter++) {
      scale[filter] *= gains[filter];
      bias[filter] = bias[filter] * gains[filter] + shifts[filter];
    }
    return layer.with(
        layer.op(),
        layer.operand(0),
        layer.operand(1),
        Constant.floats(layer.operand(2).name(), scale),
        Constant.floats(layer.operand(3).name(), bias));
  }

  private static int plane(Tensor output) {
    return Strides.size(output.shape(), 2, output.rank());
  }
}
