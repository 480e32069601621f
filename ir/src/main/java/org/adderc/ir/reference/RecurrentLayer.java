package org.adderc.ir.reference;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.adderc.core.Tensor;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Recurrence;
import org.adderc.ir.op.Recurrence.Extra;

/** Runs an RNN, a GRU or an LSTM, one direction of one sequence at a time. */
final class RecurrentLayer {
  private final Recurrence layer;
  private final Op.Recurrent.Result result;
  private final List<Tensor> in;
  private final int steps;
  private final int batch;
  private final int size;
  private final int rows;

  RecurrentLayer(Op.Recurrent op, List<Tensor> in) {
    this.layer = op.recurrence();
    this.result = op.result();
    this.in = in;
    this.steps = in.getFirst().dimension(0);
    this.batch = in.getFirst().dimension(1);
    this.size = in.get(2).dimension(2);
    this.rows = in.get(2).dimension(1);
  }

  /** What lies past a sequence's length is zero, as is the last state of an empty one. */
  void run(Tensor out) {
    Arrays.fill(out.floats(), 0);
    for (int direction = 0; direction < layer.direction().count(); direction++) {
      for (int sequence = 0; sequence < batch; sequence++) {
        new Walk(direction, sequence).run(out.floats());
      }
    }
  }

  private Optional<Tensor> extra(Extra extra) {
    return layer.operand(extra).stream().mapToObj(in::get).findFirst();
  }

  /** One row of an optional operand, or zeros. */
  private double[] row(Extra extra, int row, int length) {
    double[] values = new double[length];
    extra(extra).ifPresent(given -> Arrays.setAll(values, i -> given.floats()[row * length + i]));
    return values;
  }

  private final class Walk {
    private final int direction;
    private final int sequence;
    private final double[] hidden;
    private final double[] cell;
    private final double[] bias;
    private final double[] peepholes;

    Walk(int direction, int sequence) {
      this.direction = direction;
      this.sequence = sequence;
      this.hidden = row(Extra.FIRST_HIDDEN, direction * batch + sequence, size);
      this.cell = row(Extra.FIRST_CELL, direction * batch + sequence, size);
      this.bias = row(Extra.BIAS, direction, 2 * rows);
      this.peepholes = row(Extra.PEEPHOLES, direction, 3 * size);
    }

    void run(float[] out) {
      int length = extra(Extra.LENGTHS).map(given -> (int) given.longs()[sequence]).orElse(steps);
      if (length < 0 || length > steps) {
        throw new ArithmeticException(
            "a sequence's length must be from 0 to %d, not %d".formatted(steps, length));
      }
      boolean backwards = direction == 1 || layer.direction() == Recurrence.Direction.REVERSE;
      double[] kept = result == Op.Recurrent.Result.LAST_CELL ? cell : hidden;
      for (int count = 0; count < length; count++) {
        int step = backwards ? length - 1 - count : count;
        advance(step);
        int slab = result == Op.Recurrent.Result.SEQUENCE ? step * layer.direction().count() : 0;
        for (int i = 0; i < size; i++) {
          out[((slab + direction) * batch + sequence) * size + i] = (float) kept[i];
        }
      }
    }

    private void advance(int step) {
      Tensor x = in.getFirst();
      double[] input = new double[x.dimension(2)];
      Arrays.setAll(input, i -> x.floats()[(step * batch + sequence) * input.length + i]);
      double[] fromInput = product(in.get(1), input, 0, rows, 0);
      switch (layer.cell()) {
        case RNN -> {
          double[] fromState = fromState(hidden, 0, rows);
          Arrays.setAll(hidden, i -> gate(0, fromInput[i] + fromState[i]));
        }
        case GRU, GRU_LINEAR_BEFORE_RESET -> gru(fromInput);
        case LSTM, LSTM_COUPLED -> lstm(fromInput);
      }
    }

    /** The blocks are the update gate, the reset gate and the candidate. */
    private void gru(double[] fromInput) {
      double[] gates = fromState(hidden, 0, 2 * size);
      Arrays.setAll(gates, i -> gate(0, fromInput[i] + gates[i]));
      boolean resetsLater = layer.cell() == Recurrence.Cell.GRU_LINEAR_BEFORE_RESET;
      double[] state = new double[size];
      Arrays.setAll(state, i -> resetsLater ? hidden[i] : gates[size + i] * hidden[i]);
      double[] fromState = fromState(state, 2 * size, size);
      for (int i = 0; i < size; i++) {
        double remembered = resetsLater ? gates[size + i] * fromState[i] : fromState[i];
        double candidate = gate(1, fromInput[2 * size + i] + remembered);
        hidden[i] = (1 - gates[i]) * candidate + gates[i] * hidden[i];
      }
    }

    /** The blocks are the input, output and forget gates, and the candidate. */
    private void lstm(double[] fromInput) {
      double[] sums = fromState(hidden, 0, rows);
      Arrays.setAll(sums, i -> fromInput[i] + sums[i]);
      for (int i = 0; i < size; i++) {
        double input = gate(0, sums[i] + peepholes[i] * cell[i]);
        double forget =
            layer.cell() == Recurrence.Cell.LSTM_COUPLED
                ? 1 - input
                : gate(0, sums[2 * size + i] + peepholes[2 * size + i] * cell[i]);
        cell[i] = forget * cell[i] + input * gate(1, sums[3 * size + i]);
        hidden[i] = gate(0, sums[size + i] + peepholes[size + i] * cell[i]) * activate(2, cell[i]);
      }
    }

    private double[] fromState(double[] state, int firstRow, int count) {
      return product(in.get(2), state, firstRow, count, rows);
    }

    /** Some rows of this direction's matrix times a vector, with their bias. */
    private double[] product(
        Tensor matrix, double[] vector, int firstRow, int count, int biasStart) {
      float[] weights = matrix.floats();
      double[] sums = new double[count];
      for (int row = 0; row < count; row++) {
        int start = (direction * rows + firstRow + row) * vector.length;
        double sum = bias[biasStart + firstRow + row];
        for (int i = 0; i < vector.length; i++) {
          sum += weights[start + i] * vector[i];
        }
        sums[row] = sum;
      }
      return sums;
    }

    private double gate(int number, double x) {
      return activate(number, Math.clamp(x, -layer.clip(), layer.clip()));
    }

    private double activate(int number, double x) {
      int each = layer.gates().size() / layer.direction().count();
      return Scalars.gate(layer.gates().get(direction * each + number), x);
    }
  }
}
