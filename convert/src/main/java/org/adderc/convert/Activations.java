package org.adderc.convert;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adderc.convert.fit.Tasks;
import org.adderc.convert.quantize.Signal;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;

/**
 * What the CNN (the teacher) and the converted network (the student) hold at each value that a node
 * has yet to read. Until the first converted layer the two share their tensors.
 */
public final class Activations {
  private record Held(Signal teacher, Signal student, int readers) {}

  private final Graph graph;
  private final Map<Value, Held> held = new HashMap<>();

  public Activations(Graph graph) {
    this.graph = graph;
  }

  /** Gives the graph's inputs the first calibration batches. */
  public void feed(Calibration calibration, int batches, Tasks tasks) {
    int inputs = graph.inputs().size();
    Tensor[][] tensors = new Tensor[inputs][batches];
    tasks.forEach(
        batches,
        (_, index) -> {
          List<Tensor> batch = calibration.batch(index);
          for (int input = 0; input < inputs; input++) {
            tensors[input][index] = batch.get(input);
          }
        });
    for (int input = 0; input < inputs; input++) {
      Signal signal = new Signal.Varying(List.of(tensors[input]));
      put(graph.inputs().get(input), signal, signal);
    }
  }

  public void put(Value value, Signal teacher, Signal student) {
    hold(value, new Held(teacher, student, graph.users(value).size()));
  }

  public Signal teacher(Value value) {
    return value instanceof Constant constant ? new Signal.Fixed(constant) : get(value).teacher();
  }

  public Signal student(Value value) {
    return value instanceof Constant constant ? new Signal.Fixed(constant) : get(value).student();
  }

  /** Whether a converted layer has had any influence on a value. */
  public boolean differ(Value value) {
    return teacher(value) instanceof Signal.Varying
        && !teacher(value).first().equals(student(value).first());
  }

  /** Frees what only this node was still to read. */
  public void releaseOperands(Node node) {
    for (Value operand : node.operands()) {
      Held old = held.remove(operand);
      if (old != null) {
        hold(operand, new Held(old.teacher(), old.student(), old.readers() - 1));
      }
    }
  }

  private void hold(Value value, Held signals) {
    if (signals.readers() > 0) {
      held.put(value, signals);
    }
  }

  private Held get(Value value) {
    return Objects.requireNonNull(held.get(value), value.name());
  }
}
