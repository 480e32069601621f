package org.adderc.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.adderc.core.InvalidDataException;
import org.adderc.core.InvalidModelException;
import org.adderc.core.Tensor;
import org.adderc.ir.analysis.Batching;
import org.adderc.ir.analysis.Verifier;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.TensorType;
import org.adderc.passes.Pipeline;
import org.adderc.passes.ShapeInputs;

/** Compiles a graph for one set of input types, or says why they do not fit it. */
final class Planner {
  private final Graph graph;
  private final Backend backend;
  private final List<Input> shapeInputs;

  Planner(Graph graph, Backend backend) {
    this.graph = graph;
    this.backend = backend;
    this.shapeInputs = ShapeInputs.of(graph);
  }

  Plan plan(Tensor[] inputs) {
    List<TensorType> given = Arrays.stream(inputs).map(TensorType::of).toList();
    if (given.size() != graph.inputs().size()) {
      throw new InvalidDataException(
          "the model takes %d input%s %s, but was given %d"
              .formatted(
                  graph.inputs().size(),
                  graph.inputs().size() == 1 ? "" : "s",
                  graph.inputs(),
                  given.size()));
    }
    OptionalInt fixedBatch = fixedBatch();
    if (shapeInputs.isEmpty()
        && fixedBatch.isPresent()
        && isAnotherBatch(given, fixedBatch.getAsInt())) {
      return planAnotherBatch(given, fixedBatch.getAsInt());
    }
    requireFit(given, given);
    return planAsGiven(inputs, given);
  }

  private Plan planAsGiven(Tensor[] inputs, List<TensorType> given) {
    List<Slot> slots = new ArrayList<>(slots(given));
    Map<Input, Tensor> shapeValues = new HashMap<>();
    for (Input input : shapeInputs) {
      int index = graph.inputs().indexOf(input);
      Tensor value = Tensor.zeros(inputs[index].type(), inputs[index].shape());
      Elements.copy(inputs[index], 0, value, 0, value.size());
      shapeValues.put(input, value);
      slots.set(index, Slot.exactly(value));
    }
    return compile(specialize(given, shapeValues), slots);
  }

  private Plan planAnotherBatch(List<TensorType> given, int fixedBatch) {
    List<TensorType> asDeclared = withBatch(given, fixedBatch);
    requireFit(asDeclared, given);
    Graph declared = specialize(asDeclared, Map.of());
    int batch = given.getFirst().dimension(0);
    Optional<Graph> rebatched = Batching.rebatch(declared, batch);
    if (rebatched.isPresent()) {
      return compile(rebatched.get(), slots(given));
    }
    List<TensorType> chunkOutputs = outputTypes(declared);
    if (!allLeadWith(chunkOutputs, fixedBatch)) {
      throw mismatch(graph.inputs().getFirst(), given.getFirst());
    }
    ChunkedProgram program = new ChunkedProgram(compile(declared, slots(asDeclared)), fixedBatch);
    return new Plan(program, slots(given), slots(withBatch(chunkOutputs, batch)));
  }

  private Graph specialize(List<TensorType> types, Map<Input, Tensor> shapeValues) {
    try {
      return Pipeline.specialize(graph, types, shapeValues);
    } catch (InvalidModelException e) {
      throw new InvalidDataException(InputShapes.cannotRun(types, e), e);
    }
  }

  private Plan compile(Graph specialized, List<Slot> inputs) {
    Verifier.verifySizes(specialized);
    return new Plan(
        backend.compile(Pipeline.fuse(specialized)), inputs, slots(outputTypes(specialized)));
  }

  private static List<Slot> slots(List<TensorType> types) {
    return types.stream().map(Slot::of).toList();
  }

  /** The length of the first axis, where it is fixed and every input shares it. */
  private OptionalInt fixedBatch() {
    List<TensorType> declared = graph.inputs().stream().map(Input::type).toList();
    if (declared.isEmpty() || declared.getFirst().rank() < 2 || !declared.getFirst().isFixed(0)) {
      return OptionalInt.empty();
    }
    int batch = declared.getFirst().dimension(0);
    return batch > 0 && allLeadWith(declared, batch) ? OptionalInt.of(batch) : OptionalInt.empty();
  }

  private static boolean isAnotherBatch(List<TensorType> given, int fixedBatch) {
    if (given.getFirst().rank() == 0) {
      return false;
    }
    int batch = given.getFirst().dimension(0);
    return batch > 0 && batch != fixedBatch && allLeadWith(given, batch);
  }

  private void requireFit(List<TensorType> types, List<TensorType> asGiven) {
    for (int i = 0; i < types.size(); i++) {
      Input input = graph.inputs().get(i);
      if (!InputShapes.fits(types.get(i), input.type())) {
        throw mismatch(input, asGiven.get(i));
      }
    }
  }

  static InvalidDataException mismatch(Input input, TensorType given) {
    return new InvalidDataException(
        "the model's input '%s' takes %s, but was given %s"
            .formatted(input.name(), input.type(), given));
  }

  private static boolean allLeadWith(List<TensorType> types, int batch) {
    Dim leading = Dim.of(batch);
    return types.stream()
        .allMatch(type -> type.rank() > 0 && type.dims().getFirst().equals(leading));
  }

  private static List<TensorType> withBatch(List<TensorType> types, int batch) {
    return types.stream().map(type -> type.withDim(0, Dim.of(batch))).toList();
  }

  private static List<TensorType> outputTypes(Graph specialized) {
    return specialized.outputs().stream().map(output -> output.value().type()).toList();
  }
}
