package org.adderc.ir.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adderc.core.Tensor;
import org.adderc.ir.op.Op;

/** RoiAlign: pools each bin of a region over points that are interpolated linearly. */
final class RegionPooling {
  /** Along one side of a region. No image is as long. */
  private static final int MOST_POINTS = 1 << 15;

  private RegionPooling() {}

  static void align(Op.RoiAlign op, Tensor x, Tensor regions, Tensor samples, Tensor out) {
    int channels = x.dimension(1);
    int plane = x.dimension(2) * x.dimension(3);
    int bins = op.height() * op.width();
    for (int region = 0; region < regions.dimension(0); region++) {
      long sample = samples.longs()[region];
      if (sample < 0 || sample >= x.dimension(0) || plane == 0) {
        throw new ArithmeticException(
            "its input " + x + " has no image of the batch index " + sample);
      }
      float[] box = Arrays.copyOfRange(regions.floats(), 4 * region, 4 * region + 4);
      List<List<List<Tap>>> rows = bins(op, box[1], box[3], op.height(), x.dimension(2));
      List<List<List<Tap>>> columns = bins(op, box[0], box[2], op.width(), x.dimension(3));
      for (int bin = 0; bin < bins; bin++) {
        double[] pooled =
            pool(op, x, (int) sample, rows.get(bin / op.width()), columns.get(bin % op.width()));
        for (int channel = 0; channel < channels; channel++) {
          out.floats()[(region * channels + channel) * bins + bin] = (float) pooled[channel];
        }
      }
    }
  }

  /** One bin of each channel. As ONNX defines it, the maximum is of the weighted corners. */
  private static double[] pool(
      Op.RoiAlign op, Tensor x, int sample, List<List<Tap>> rows, List<List<Tap>> columns) {
    double[] pooled = new double[x.dimension(1)];
    int plane = x.dimension(2) * x.dimension(3);
    int points = rows.size() * columns.size();
    Arrays.fill(pooled, op.largest() && points > 0 ? Double.NEGATIVE_INFINITY : 0);
    for (int point = 0; point < points; point++) {
      List<Tap> row = rows.get(point / columns.size());
      for (Tap corner : Tap.product(row, columns.get(point % columns.size()), x.dimension(3))) {
        for (int channel = 0; channel < pooled.length; channel++) {
          double part = corner.of(x.floats(), (sample * pooled.length + channel) * plane);
          pooled[channel] =
              op.largest() ? Math.max(pooled[channel], part) : pooled[channel] + part / points;
        }
      }
    }
    return pooled;
  }

  /** Along one axis: for each bin, the taps of each of its points. */
  private static List<List<List<Tap>>> bins(
      Op.RoiAlign op, float from, float to, int count, int length) {
    float shift = op.halfPixel() ? 0.5f : 0;
    float start = from * op.scale() - shift;
    float span = to * op.scale() - shift - start;
    float size = (op.halfPixel() ? span : Math.max(span, 1)) / count;
    int points = op.samples() > 0 ? op.samples() : (int) Math.ceil(size);
    if ((long) points * count > MOST_POINTS) {
      throw new ArithmeticException(
          "a region has more points along a side than the limit of " + MOST_POINTS);
    }
    List<List<List<Tap>>> bins = new ArrayList<>();
    for (int bin = 0; bin < count; bin++) {
      bins.add(new ArrayList<>());
      for (int point = 0; point < points; point++) {
        bins.getLast().add(taps(start + bin * size + (point + 0.5f) * size / points, length));
      }
    }
    return bins;
  }

  private static List<Tap> taps(float position, int length) {
    if (position < -1 || position > length) {
      return List.of(new Tap(0, 0));
    }
    double inside = Math.clamp(position, 0.0, length - 1);
    int below = (int) inside;
    double past = inside - below;
    return List.of(new Tap(below, 1 - past), new Tap(Math.min(below + 1, length - 1), past));
  }
}
