package org.adderc.cpu.pool;

import java.util.ArrayList;
import java.util.List;
import org.adderc.cpu.kernel.Moves;
import org.adderc.ir.graph.Node;
import org.adderc.ir.index.WindowTaps;
import org.adderc.ir.op.Window;

/** How a pool's window slides over one plane. Its rows lie along the first spatial axis. */
record PoolShape(List<PoolShape.Axis> axes) {
  record Axis(Window.Axis window, int input, int output) {
    /** The positions, padding included, that this many neighbouring outputs read. */
    long reach(int outputs) {
      return (outputs - 1L) * window.stride() + window.extent();
    }

    boolean isPadded() {
      return window.padBegin() > 0 || reach(output) > input;
    }
  }

  static PoolShape of(Node node, Window window) {
    int[] inputs = WindowTaps.spatial(node.operand(0).type().shape());
    int[] outputs = WindowTaps.spatial(node.type().shape());
    Window resolved = window.resolve(inputs);
    List<Axis> axes = new ArrayList<>();
    for (int index = 0; index < inputs.length; index++) {
      axes.add(new Axis(resolved.axis(index), inputs[index], outputs[index]));
    }
    return new PoolShape(List.copyOf(axes));
  }

  Axis rows() {
    return axes.getFirst();
  }

  /** Whether the input must be copied among padding before it is folded. */
  boolean isPadded() {
    return axes.stream().anyMatch(Axis::isPadded);
  }

  /** The length of an axis in the block that is folded. */
  int length(int index) {
    Axis axis = axes.get(index);
    return isPadded() ? Math.toIntExact(axis.reach(axis.output())) : axis.input();
  }

  /** The distance between neighbours along an axis of that block. */
  int pitch(int index) {
    int pitch = 1;
    for (int inner = index + 1; inner < axes.size(); inner++) {
      pitch *= length(inner);
    }
    return pitch;
  }

  /** Of a whole plane with its padding, which may be beyond any array. */
  double paddedPlane() {
    return axes.stream()
        .mapToDouble(axis -> (double) axis.reach(axis.output()))
        .reduce(1, (a, b) -> a * b);
  }

  int inputPlane() {
    return axes.stream().mapToInt(Axis::input).reduce(1, Math::multiplyExact);
  }

  int outputPlane() {
    return axes.stream().mapToInt(Axis::output).reduce(1, Math::multiplyExact);
  }

  int outputRow() {
    return outputPlane() / rows().output();
  }

  /** The element of the input plane at an index of the padded one, or padding. */
  int sourceOfPadded(int index) {
    int source = 0;
    int rest = index;
    int inputPitch = 1;
    for (int at = axes.size() - 1; at >= 0; at--) {
      Axis axis = axes.get(at);
      int position = rest % length(at) - axis.window().padBegin();
      if (position < 0 || position >= axis.input()) {
        return Moves.PADDING;
      }
      source += position * inputPitch;
      rest /= length(at);
      inputPitch *= axis.input();
    }
    return source;
  }

  /** Where the window of one output of a row starts within a row of the block. */
  int cornerInRow(int output) {
    int corner = 0;
    int rest = output;
    for (int at = axes.size() - 1; at > 0; at--) {
      Axis axis = axes.get(at);
      corner += rest % axis.output() * axis.window().stride() * pitch(at);
      rest /= axis.output();
    }
    return corner;
  }

  /** One over the number of values in an output's window. */
  float share(int output, boolean withPads) {
    int count = 1;
    int rest = output;
    for (Axis axis : axes.reversed()) {
      count *= axis.window().tapsInside(rest % axis.output(), axis.input(), withPads);
      rest /= axis.output();
    }
    return 1f / Math.max(count, 1);
  }
}
