package org.adderc.ir.op;

import java.util.List;
import org.adderc.core.ElementType;
import org.adderc.ir.io.Names;

/**
 * What a node computes. Each operator has one result, and operands in the order that its comment
 * gives, none of them optional. Axes are never negative.
 *
 * <p>Floating-point arithmetic is float32 only: other float types meet nothing but {@link Cast}.
 * What may depend on a dynamic dimension is an int64 operand, which specialisation makes constant;
 * everything else is a field.
 */
public sealed interface Op {
  /** How a message names a node of this operator: "Conv node 'stem'". */
  default String describe(String node) {
    return getClass().getSimpleName() + " node " + Names.quoted(node);
  }

  /** Compares each window of an N×C×… input with M filters, M×(C/group)×…, zero padded. */
  sealed interface Layer extends Op {
    Window window();

    int group();

    /** The sets of weights that each filter has. */
    int terms();
  }

  /** (x, weights, bias): bias + Σ x·w. With {@link Window#NONE}, a fully connected layer. */
  record Conv(Window window, int group) implements Layer {
    @Override
    public int terms() {
      return 1;
    }
  }

  /**
   * (x, weights, scale, bias): bias − scale·Σₜ {@link #ratio}(t)·Σ|x − wₜ|. A padded position adds
   * |w|. With T terms the weights are (M·T)×(C/group)×…, and row m·T + t is term t of filter m.
   */
  record AdderConv(Window window, int group, int terms) implements Layer {
    public static final int MOST_TERMS = 6;

    /** A layer of one term. */
    public AdderConv(Window window, int group) {
      this(window, group, 1);
    }

    /** (−½)^term, by which a term's distance counts. */
    public static float ratio(int term) {
      return Math.scalb(term % 2 == 0 ? 1f : -1f, -term);
    }
  }

  /**
   * (x, weights, scale, bias): an {@link AdderConv} on uint8 x and weights, padded with the zero
   * point that they share. The result is float32. Only fusion makes it.
   */
  record IntegerAdderConv(Window window, int group, int zeroPoint, int terms) implements Layer {}

  /**
   * (the layer's operands, then a residual if a step adds one): the layer, and then each step in
   * turn. Only fusion makes it.
   */
  record Fused(Layer layer, List<Finish> steps) implements Op {
    public Fused {
      steps = List.copyOf(steps);
    }

    /** clamp(layer + residual). */
    public Fused(Layer layer, boolean hasResidual, Clamp clamp) {
      this(layer, hasResidual ? List.of(new Finish.Residual(), clamp) : List.of(clamp));
    }

    public boolean hasResidual() {
      return steps.contains(new Finish.Residual());
    }

    /**
     * The clamp in clamp(layer + residual).
     *
     * @throws IllegalStateException if the steps have another form
     */
    public Clamp clamp() {
      if (Finish.countPlain(steps) < steps.size()) {
        throw new IllegalStateException("more than a residual and a clamp: " + steps);
      }
      return Finish.lastClamp(steps);
    }
  }

  /** (x, weights C×(M/group)×…, bias). The window's pads are cut from the result. */
  record ConvTranspose(Window window, int group, List<Integer> outputPadding) implements Op {
    public ConvTranspose {
      outputPadding = List.copyOf(outputPadding);
    }
  }

  /** (a, b): NumPy's matmul. */
  record MatMul() implements Op {}

  /** (x, scale, bias, mean, variance): normalises axis 1 with stored statistics. */
  record BatchNorm(float epsilon) implements Op {}

  /** (x): local response normalisation across channels. */
  record Lrn(int size, float alpha, float beta, float bias) implements Op {}

  /** (x). Global pooling is a {@link Reduce}. */
  record Pool(Pool.Kind kind, Window window) implements Op {
    public enum Kind {
      MAX,
      /** The mean of the window's positions inside the input. */
      AVERAGE,
      /** The mean of the window's positions inside the padded input. */
      AVERAGE_WITH_PADS
    }
  }

  /** (x), over ascending axes. With no axes, nothing is reduced. */
  record Reduce(Reduce.Kind kind, List<Integer> axes, boolean keepDims) implements Op {
    public Reduce {
      axes = List.copyOf(axes);
    }

    public enum Kind {
      SUM,
      MEAN,
      MAX,
      MIN,
      PRODUCT
    }
  }

  /** (x): the int64 position of the largest or smallest value along an axis. */
  record ArgExtreme(boolean largest, int axis, boolean keepDims, boolean lastOfEqual)
      implements Op {}

  /** (x): the int64 positions that sort each line along an axis. Equal values keep their order. */
  record ArgSort(int axis, boolean descending) implements Op {}

  /** (x): softmax along one axis, or its logarithm. */
  record Softmax(int axis, boolean log) implements Op {}

  /** (x): limits float32 values to a range. ReLU is one. */
  record Clamp(float min, float max) implements Op, Finish {
    public static final Clamp NONE = new Clamp(Float.NEGATIVE_INFINITY, Float.POSITIVE_INFINITY);
    public static final Clamp RELU = new Clamp(0, Float.POSITIVE_INFINITY);
  }

  /** (x): an activation with ONNX's parameters. One that its kind does not use is zero. */
  record Activation(Activation.Kind kind, float alpha, float beta) implements Op, Finish {
    public enum Kind {
      LEAKY_RELU,
      ELU,
      HARD_SIGMOID
    }
  }

  /** (x), element by element. */
  record Unary(Unary.Kind kind) implements Op, Finish {
    public enum Kind {
      ABS,
      NEG,
      SIGN,
      RECIPROCAL,
      SQRT,
      EXP,
      LOG,
      ERF,
      SIN,
      COS,
      FLOOR,
      CEIL,
      ROUND,
      SIGMOID,
      TANH,
      SOFTPLUS,
      HARD_SWISH,
      NOT,
      IS_NAN
    }
  }

  /** (a, b) of one type, element by element, with NumPy's broadcasting. */
  record Binary(Binary.Kind kind) implements Op {
    public enum Kind {
      ADD,
      SUB,
      MUL,
      DIV,
      POW,
      /** The remainder with the divisor's sign. */
      MOD,
      /** The remainder with the dividend's sign. */
      FMOD,
      MIN,
      MAX,
      /** a where it is not negative, else a·b. */
      PRELU,
      EQUAL,
      LESS,
      LESS_OR_EQUAL,
      AND,
      OR,
      XOR
    }
  }

  /** (condition, a, b), with broadcasting. */
  record Where() implements Op {}

  /** (x). */
  record Cast(ElementType to) implements Op {}

  /** (x, scale, zeroPoint), in the zero point's type. The axis counts only if scale is a vector. */
  record Quantize(int axis) implements Op {}

  /** (x, scale, zeroPoint), in float32. The axis counts only if scale is a vector. */
  record Dequantize(int axis) implements Op {}

  /** Gives its first operand's elements, in their order, under another shape. */
  sealed interface View extends Op {}

  /** (x, shape). A −1 takes what is left; a 0 copies x's dimension, unless zero is allowed. */
  record Reshape(boolean allowZero) implements View {}

  /** (x): a matrix, whose rows are the axes before this one. */
  record Flatten(int axis) implements View {}

  /** (x) without these ascending axes of length 1. */
  record Squeeze(List<Integer> axes) implements View {
    public Squeeze {
      axes = List.copyOf(axes);
    }
  }

  /** (x) with length 1 at these ascending axes of the result. */
  record Unsqueeze(List<Integer> axes) implements View {
    public Unsqueeze {
      axes = List.copyOf(axes);
    }
  }

  /** (x). Axis i of the result is axis permutation[i] of x. */
  record Transpose(List<Integer> permutation) implements Op {
    public Transpose {
      permutation = List.copyOf(permutation);
    }
  }

  /** (one or more parts). */
  record Concat(int axis) implements Op {}

  /** (x, starts, ends), with one start, end and step per listed axis, clamped as ONNX does. */
  record Slice(List<Integer> axes, List<Integer> steps) implements Op {
    public Slice {
      axes = List.copyOf(axes);
      steps = List.copyOf(steps);
    }
  }

  /** (x, pads, scalar value). Pads are all beginnings, then all ends; negative ones cut. */
  record Pad(Mode mode) implements Op {
    public enum Mode {
      CONSTANT,
      REFLECT,
      EDGE,
      WRAP
    }
  }

  /** (x, indices). */
  record Gather(int axis) implements Op {}

  /** (x, int64 indices, updates), all vectors: x with each update applied in turn at its index. */
  record Scatter(Update update) implements Op {
    public enum Update {
      REPLACE,
      ADD,
      MUL,
      MIN,
      MAX
    }
  }

  /** (x, shape): x broadcast against a shape. Of a scalar, it is ONNX's ConstantOfShape. */
  record Expand() implements Op {}

  /** (x, repeats). */
  record Tile() implements Op {}

  /** (x): its dimensions, as an int64 vector. */
  record Shape() implements Op {}

  /** (start, limit, step), all scalars. */
  record Range() implements Op {}

  /** (x, target): the target has one entry per axis, float32 scales or int64 sizes. */
  record Resize(Sampling sampling) implements Op {}

  /**
   * (x N×C×…, grid N×…×axes): x at the grid's points, whose coordinates run from −1 to 1 and name
   * the last axis first.
   */
  record GridSample(Sampling.Mode mode, Outside outside, boolean alignCorners) implements Op {
    /** What lies beyond x. */
    public enum Outside {
      ZEROS,
      BORDER,
      REFLECTION
    }
  }

  /**
   * (x N×C×H×W, regions R×4, int64 sample of each region): each region pooled to a height and
   * width.
   *
   * @param samples along each side of a bin, or 0 for about one to a pixel
   */
  record RoiAlign(
      int height, int width, int samples, float scale, boolean halfPixel, boolean largest)
      implements Op {}

  /**
   * (boxes N×B×4, scores N×C×B, scalar int64 most boxes of a class, scalar overlap, then a scalar
   * lowest score if there is one): an int64 row of sample, class and box for each box kept. The
   * number of rows depends on the values, so it is no back end's: see {@code OpenEnd}.
   */
  record NonMaxSuppression(boolean centred, boolean hasLowestScore) implements Op {}

  /**
   * (x steps×N×inputs, W, R, then the recurrence's extras): a result of ONNX's RNN, GRU or LSTM.
   */
  record Recurrent(Recurrence recurrence, Result result) implements Op {
    /** In ONNX's order. */
    public enum Result {
      /** steps×directions×N×hidden. */
      SEQUENCE,
      /** directions×N×hidden. */
      LAST_HIDDEN,
      LAST_CELL
    }
  }
}
