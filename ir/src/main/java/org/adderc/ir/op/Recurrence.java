package org.adderc.ir.op;

import java.util.List;
import java.util.OptionalInt;

/**
 * A recurrent layer, with ONNX's gates and layout of weights.
 *
 * @param extras the optional operands that it has, in their order
 * @param gates the activations of each direction in turn
 * @param clip the bound on what a gate is given
 */
public record Recurrence(
    Cell cell, Direction direction, List<Extra> extras, List<Gate> gates, float clip) {
  public Recurrence {
    extras = List.copyOf(extras);
    gates = List.copyOf(gates);
  }

  public enum Cell {
    RNN,
    GRU,
    /** A GRU that applies its reset gate after the product with R, as PyTorch does. */
    GRU_LINEAR_BEFORE_RESET,
    LSTM,
    /** An LSTM whose forget gate is 1 less its input gate. */
    LSTM_COUPLED;

    public boolean isLstm() {
      return this == LSTM || this == LSTM_COUPLED;
    }

    /** The blocks of rows in W and R. */
    public int blocks() {
      return this == RNN ? 1 : isLstm() ? 4 : 3;
    }

    /** The activations of one direction, where a model names none. */
    public List<Gate> usualGates() {
      Gate sigmoid = Gate.of(Gate.Kind.SIGMOID);
      Gate tanh = Gate.of(Gate.Kind.TANH);
      return this == RNN
          ? List.of(tanh)
          : isLstm() ? List.of(sigmoid, tanh, tanh) : List.of(sigmoid, tanh);
    }
  }

  public enum Direction {
    FORWARD,
    REVERSE,
    BIDIRECTIONAL;

    public int count() {
      return this == BIDIRECTIONAL ? 2 : 1;
    }
  }

  /** In the order of ONNX's inputs after X, W and R. */
  public enum Extra {
    BIAS,
    LENGTHS,
    FIRST_HIDDEN,
    FIRST_CELL,
    PEEPHOLES
  }

  /** An activation. A parameter that its kind does not take is zero. */
  public record Gate(Kind kind, float alpha, float beta) {
    /** With ONNX's name, and its default for each parameter that it takes. */
    public enum Kind {
      RELU("Relu", 0, 0, 0),
      TANH("Tanh", 0, 0, 0),
      SIGMOID("Sigmoid", 0, 0, 0),
      AFFINE("Affine", 2, 1, 0),
      LEAKY_RELU("LeakyRelu", 1, 0.01f, 0),
      THRESHOLDED_RELU("ThresholdedRelu", 1, 1, 0),
      SCALED_TANH("ScaledTanh", 2, 1, 1),
      HARD_SIGMOID("HardSigmoid", 2, 0.2f, 0.5f),
      ELU("Elu", 1, 1, 0),
      SOFTSIGN("Softsign", 0, 0, 0),
      SOFTPLUS("Softplus", 0, 0, 0);

      private final String spelling;
      private final int parameters;
      private final float alpha;
      private final float beta;

      Kind(String spelling, int parameters, float alpha, float beta) {
        this.spelling = spelling;
        this.parameters = parameters;
        this.alpha = alpha;
        this.beta = beta;
      }

      public String spelling() {
        return spelling;
      }

      public boolean takesAlpha() {
        return parameters > 0;
      }

      public boolean takesBeta() {
        return parameters > 1;
      }
    }

    /** With the default parameters. */
    public static Gate of(Kind kind) {
      return new Gate(kind, kind.alpha, kind.beta);
    }

    @Override
    public String toString() {
      return kind.spelling + (kind.takesAlpha() ? "(" + alpha + ", " + beta + ")" : "");
    }
  }

  /** An optional operand's position among the node's. */
  public OptionalInt operand(Extra extra) {
    return extras.contains(extra) ? OptionalInt.of(3 + extras.indexOf(extra)) : OptionalInt.empty();
  }
}
