package org.adderc.onnx.lower;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Recurrence;
import org.adderc.ir.op.Recurrence.Cell;
import org.adderc.ir.op.Recurrence.Extra;
import org.adderc.ir.op.Recurrence.Gate;
import org.adderc.onnx.format.AttributeType;
import org.adderc.onnx.format.Spellings;

/** RNN, GRU and LSTM. The IR has the steps first, so the other layout is transposed. */
final class RecurrentOperators {
  private static final Op SWAP = new Op.Transpose(List.of(1, 0, 2));
  private static final Op BATCH_FIRST = new Op.Transpose(List.of(2, 0, 1, 3));

  private RecurrentOperators() {}

  static List<Operator> all() {
    return List.of(
        Operator.ofMany("RNN", 7, call -> lower(call, Cell.RNN)),
        Operator.ofMany(
            "GRU",
            7,
            call ->
                lower(
                    call,
                    call.attributes().flag("linear_before_reset", false)
                        ? Cell.GRU_LINEAR_BEFORE_RESET
                        : Cell.GRU)),
        Operator.ofMany(
            "LSTM",
            7,
            call ->
                lower(
                    call,
                    call.attributes().flag("input_forget", false)
                        ? Cell.LSTM_COUPLED
                        : Cell.LSTM)));
  }

  private static List<Value> lower(Call call, Cell cell) {
    boolean batchFirst = call.attributes().flag("layout", false);
    UnaryOperator<Value> swapped = value -> batchFirst ? call.step(SWAP, value) : value;
    List<Value> operands =
        new ArrayList<>(List.of(swapped.apply(call.input(0)), call.input(1), call.input(2)));
    List<Extra> extras = new ArrayList<>();
    for (Extra extra :
        EnumSet.range(Extra.BIAS, cell.isLstm() ? Extra.PEEPHOLES : Extra.FIRST_HIDDEN)) {
      int input = Spellings.inputOf(extra);
      if (call.hasInput(input)) {
        boolean isState = extra == Extra.FIRST_HIDDEN || extra == Extra.FIRST_CELL;
        extras.add(extra);
        operands.add(isState ? swapped.apply(call.input(input)) : call.input(input));
      }
    }
    Recurrence layer = recurrence(call, cell, extras);
    Value sequence = call.result(new Op.Recurrent(layer, Op.Recurrent.Result.SEQUENCE), operands);
    List<Value> results = new ArrayList<>();
    results.add(batchFirst ? call.step(BATCH_FIRST, sequence) : sequence);
    results.add(
        swapped.apply(
            call.result(new Op.Recurrent(layer, Op.Recurrent.Result.LAST_HIDDEN), operands)));
    if (cell.isLstm()) {
      results.add(
          swapped.apply(
              call.result(new Op.Recurrent(layer, Op.Recurrent.Result.LAST_CELL), operands)));
    }
    return results;
  }

  private static Recurrence recurrence(Call call, Cell cell, List<Extra> extras) {
    Attributes attributes = call.attributes();
    int hidden = call.length(call.input(2), 2);
    if (attributes.integer("hidden_size", hidden) != hidden) {
      throw call.invalid("its hidden_size is not the " + hidden + " that its weights have");
    }
    float clip = attributes.real("clip", Float.POSITIVE_INFINITY);
    if (!(clip > 0)) {
      throw call.invalid("its clip must be positive, not " + clip);
    }
    Recurrence.Direction direction = attributes.choice("direction", Recurrence.Direction.FORWARD);
    return new Recurrence(cell, direction, extras, gates(call, cell, direction.count()), clip);
  }

  /** Each activation takes the next alpha and beta, if it has such a parameter. */
  private static List<Gate> gates(Call call, Cell cell, int directions) {
    FloatBuffer alphas = parameters(call, "activation_alpha");
    FloatBuffer betas = parameters(call, "activation_beta");
    if (!call.attributes().has("activations")) {
      return Collections.nCopies(directions, cell.usualGates()).stream()
          .flatMap(List::stream)
          .toList();
    }
    List<Gate> gates = new ArrayList<>();
    for (String name :
        call.attributes().get("activations", AttributeType.STRINGS).getStringsList()) {
      Gate.Kind kind =
          Stream.of(Gate.Kind.values())
              .filter(known -> known.spelling().equalsIgnoreCase(name))
              .findFirst()
              .orElseThrow(() -> call.unsupported("the activation '" + name + "'"));
      float alpha =
          kind.takesAlpha() && alphas.hasRemaining() ? alphas.get() : Gate.of(kind).alpha();
      float beta = kind.takesBeta() && betas.hasRemaining() ? betas.get() : Gate.of(kind).beta();
      gates.add(new Gate(kind, alpha, beta));
    }
    // The specification's default for an RNN lists two, whatever its directions.
    return cell == Cell.RNN && gates.size() == 2 ? gates.subList(0, directions) : gates;
  }

  private static FloatBuffer parameters(Call call, String name) {
    return FloatBuffer.wrap(
        call.attributes().has(name) ? call.attributes().reals(name) : new float[0]);
  }
}
