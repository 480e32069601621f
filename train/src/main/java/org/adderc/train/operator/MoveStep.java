package org.adderc.train.operator;

import java.util.ArrayList;
import java.util.List;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.reference.Reference;
import org.adderc.train.tape.Buffer;

/**
 * Any operator that only moves elements: Slice, Pad, Transpose, Concat and their like. The
 * reference is run once on numbered elements to see where each goes, so no such operator needs a
 * gradient of its own.
 */
final class MoveStep extends ShardStep {
  /** Elements that stay neighbours, or stay equally far apart, on their way to the output. */
  private record Run(Buffer source, int from, int stride, int to, int length) {}

  private final Run[] runs;

  MoveStep(Site site) {
    super(site);
    Node node = site.node();
    float[] constantPart = evaluate(node, -1);
    List<Run> found = new ArrayList<>();
    for (int operand = 0; operand < node.operands().size(); operand++) {
      if (!(node.operand(operand) instanceof Constant)) {
        addRuns(site.inputs().get(operand), evaluate(node, operand), constantPart, found);
      }
    }
    this.runs = found.toArray(Run[]::new);
    // Nothing else writes to the output, so its padding is written once.
    for (int shard = 0; shard < site.shards().count(); shard++) {
      for (int image = 0; image < site.shards().images(shard); image++) {
        System.arraycopy(constantPart, 0, output.values(shard), output.start(image), output.size());
      }
    }
  }

  /** The result when one operand's elements carry their numbers, from 1, and others' carry 0. */
  private static float[] evaluate(Node node, int numberedOperand) {
    List<Tensor> operands = new ArrayList<>();
    for (Value operand : node.operands()) {
      if (operand instanceof Constant constant) {
        operands.add(constant.tensor());
        continue;
      }
      Tensor tensor = Tensor.zeros(ElementType.FLOAT32, operand.type().shape());
      if (operands.size() == numberedOperand) {
        for (int i = 0; i < tensor.size(); i++) {
          // As bits, since a float counts exactly only to 2²⁴.
          tensor.floats()[i] = Float.intBitsToFloat(i + 1);
        }
      }
      operands.add(tensor);
    }
    return Reference.evaluate(node, operands).floats();
  }

  private static void addRuns(Buffer source, float[] moved, float[] constantPart, List<Run> runs) {
    int[] origins = new int[moved.length];
    for (int i = 0; i < moved.length; i++) {
      int number = Float.floatToIntBits(moved[i]);
      origins[i] = number == Float.floatToIntBits(constantPart[i]) ? -1 : number - 1;
    }
    int start = 0;
    while (start < origins.length) {
      int end = start + 1;
      if (origins[start] >= 0) {
        int stride = end < origins.length ? origins[end] - origins[start] : 1;
        while (end < origins.length
            && origins[end] >= 0
            && origins[end] - origins[end - 1] == stride) {
          end++;
        }
        runs.add(new Run(source, origins[start], stride, start, end - start));
      }
      start = end;
    }
  }

  @Override
  void forward(int shard, int images) {
    float[] y = output.values(shard);
    for (int image = 0; image < images; image++) {
      for (Run run : runs) {
        float[] x = run.source().values(shard);
        int from = run.source().start(image) + run.from();
        int to = output.start(image) + run.to();
        if (run.stride() == 1) {
          System.arraycopy(x, from, y, to, run.length());
        } else {
          for (int i = 0; i < run.length(); i++) {
            y[to + i] = x[from + i * run.stride()];
          }
        }
      }
    }
  }

  @Override
  void backward(int shard, int images) {
    float[] dy = output.gradient(shard);
    for (int image = 0; image < images; image++) {
      for (Run run : runs) {
        if (run.source().needsGradient()) {
          float[] dx = run.source().gradient(shard);
          int from = run.source().start(image) + run.from();
          int to = output.start(image) + run.to();
          for (int i = 0; i < run.length(); i++) {
            dx[from + i * run.stride()] += dy[to + i];
          }
        }
      }
    }
  }
}
