package org.adderc.engine;

import java.util.List;
import org.adderc.core.Tensor;
import org.adderc.ir.backend.Program;

/** A program, with the inputs that it was planned for and the types of its outputs. */
public final class Plan {
  private final Program program;
  private final Slot[] inputs;
  private final Slot[] outputs;

  Plan(Program program, List<Slot> inputs, List<Slot> outputs) {
    this.program = program;
    this.inputs = inputs.toArray(Slot[]::new);
    this.outputs = outputs.toArray(Slot[]::new);
  }

  public Program program() {
    return program;
  }

  /** Tensors for the program to fill. */
  public Tensor[] newOutputs() {
    return zeros(outputs);
  }

  /** Throws unless the program can fill this tensor as one of its outputs. */
  void requireOutput(int index, String name, Tensor tensor) {
    outputs[index].require(name, tensor);
  }

  Tensor[] newInputs() {
    return zeros(inputs);
  }

  boolean accepts(Tensor[] tensors) {
    if (tensors.length != inputs.length) {
      return false;
    }
    for (int i = 0; i < inputs.length; i++) {
      if (!inputs[i].holds(tensors[i])) {
        return false;
      }
    }
    return true;
  }

  private static Tensor[] zeros(Slot[] slots) {
    Tensor[] tensors = new Tensor[slots.length];
    for (int i = 0; i < slots.length; i++) {
      tensors[i] = slots[i].newTensor();
    }
    return tensors;
  }
}
