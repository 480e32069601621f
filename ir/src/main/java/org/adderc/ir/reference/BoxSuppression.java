package org.adderc.ir.reference;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.adderc.core.InvalidModelException;
import org.adderc.core.Tensor;
import org.adderc.ir.op.Op;

/** Non-maximum suppression. It compares in float32, since other runtimes keep a box by that. */
final class BoxSuppression {
  private record Box(int index, float top, float left, float bottom, float right) {
    float area() {
      return (bottom - top) * (right - left);
    }

    /** The intersection over the union. */
    float overlap(Box other) {
      float height = Math.min(bottom, other.bottom) - Math.max(top, other.top);
      float width = Math.min(right, other.right) - Math.max(left, other.left);
      float shared = height * width;
      return height > 0 && width > 0 ? shared / (area() + other.area() - shared) : 0;
    }
  }

  private final Op.NonMaxSuppression op;
  private final Tensor boxes;
  private final Tensor scores;
  private final long most;
  private final float overlap;
  private final float lowestScore;

  private BoxSuppression(Op.NonMaxSuppression op, List<Tensor> in) {
    this.op = op;
    this.boxes = in.get(0);
    this.scores = in.get(1);
    this.most = in.get(2).longs()[0];
    this.overlap = in.get(3).floats()[0];
    this.lowestScore = op.hasLowestScore() ? in.get(4).floats()[0] : 0;
  }

  static Tensor select(Op.NonMaxSuppression op, String subject, List<Tensor> in) {
    BoxSuppression suppression = new BoxSuppression(op, in);
    if (!(suppression.overlap >= 0 && suppression.overlap <= 1)) {
      throw new InvalidModelException(
          subject + ": its iou_threshold must be from 0 to 1, not " + suppression.overlap);
    }
    LongStream.Builder rows = LongStream.builder();
    for (int sample = 0; sample < suppression.scores.dimension(0); sample++) {
      for (int label = 0; label < suppression.scores.dimension(1); label++) {
        for (Box box : suppression.keep(sample, label)) {
          rows.add(sample).add(label).add(box.index());
        }
      }
    }
    long[] selected = rows.build().toArray();
    return Tensor.of(selected, selected.length / 3, 3);
  }

  /** Best first. Of equal scores, the earlier box wins. */
  private List<Box> keep(int sample, int label) {
    int count = scores.dimension(2);
    int start = (sample * scores.dimension(1) + label) * count;
    float[] all = scores.floats();
    List<Integer> candidates =
        IntStream.range(0, count)
            .filter(index -> !op.hasLowestScore() || all[start + index] > lowestScore)
            .boxed()
            .sorted(Comparator.comparingDouble(index -> 0.0 - all[start + index]))
            .toList();
    List<Box> kept = new ArrayList<>();
    for (int next = 0; next < candidates.size() && kept.size() < most; next++) {
      Box box = box(sample, candidates.get(next));
      if (kept.stream().noneMatch(better -> better.overlap(box) > overlap)) {
        kept.add(box);
      }
    }
    return kept;
  }

  private Box box(int sample, int index) {
    int at = (sample * boxes.dimension(1) + index) * 4;
    float a = boxes.floats()[at];
    float b = boxes.floats()[at + 1];
    float c = boxes.floats()[at + 2];
    float d = boxes.floats()[at + 3];
    return op.centred()
        ? new Box(index, b - d / 2, a - c / 2, b + d / 2, a + c / 2)
        : new Box(index, Math.min(a, c), Math.min(b, d), Math.max(a, c), Math.max(b, d));
  }
}
