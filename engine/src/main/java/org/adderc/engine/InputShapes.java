package org.adderc.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.adderc.core.InvalidDataException;
import org.adderc.core.InvalidModelException;
import org.adderc.data.Dataset;
import org.adderc.data.InputSpec;
import org.adderc.data.Preprocessing;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.Limits;
import org.adderc.ir.type.TensorType;
import org.adderc.passes.Pipeline;

/** Settles a graph's dynamic input dimensions where there is no tensor to take them from. */
public final class InputShapes {
  private static final int EXAMPLE_SIDE = 224;

  private InputShapes() {}

  /**
   * A static type for each input. A dynamic batch is the given shape's, or else 1, and an image has
   * any size that the model stores.
   *
   * @param shape the first input's, or empty
   * @throws InvalidDataException if the shape does not fit, or a dimension is left open
   */
  public static List<TensorType> of(Graph graph, List<Integer> shape) {
    List<TensorType> types = new ArrayList<>();
    Preprocessing stored = ModelProperties.preprocessing(graph);
    int batch = shape.isEmpty() ? 1 : shape.getFirst();
    for (Input input : graph.inputs()) {
      TensorType type = types.isEmpty() ? first(graph, shape) : input.type();
      type = InputSpec.of(input.name(), type).sizedBy(stored).type();
      if (type.rank() > 0 && !type.isFixed(0)) {
        type = type.withDim(0, Dim.of(batch));
      }
      if (!type.isStatic()) {
        String remedy =
            types.isEmpty()
                ? "give its shape, as in LoadOptions.shape(%s)".formatted(example(type))
                : "only the first input's shape can be given, so export it with a fixed shape";
        throw new InvalidDataException(
            "the model's input '%s' is %s; %s".formatted(input.name(), input.type(), remedy));
      }
      types.add(type);
    }
    return List.copyOf(types);
  }

  /**
   * A simplified graph, fixed to the shapes of some data. A dynamic batch is 1.
   *
   * @throws InvalidDataException if the graph cannot run at those shapes
   */
  public static Graph fixedFor(Graph graph, Dataset data) {
    List<TensorType> types =
        data.inputs().stream().map(InputSpec::type).map(InputShapes::withFixedBatch).toList();
    try {
      return Pipeline.specialize(graph, types);
    } catch (InvalidModelException e) {
      String problem = cannotRun(types, e);
      if (data.sizedBy().isEmpty()) {
        throw new InvalidDataException(problem, e);
      }
      throw new InvalidDataException(
          "%s: %s%nThis first image set the size; choose one that the model takes with LoadOptions.shape."
              .formatted(data.sizedBy().get(), problem),
          e);
    }
  }

  static String cannotRun(List<TensorType> types, InvalidModelException cause) {
    return "the model cannot run on inputs of %s: %s".formatted(types, cause.getMessage());
  }

  /** The same types at another batch size. A vector or a scalar has no batch to change. */
  public static List<TensorType> withBatch(List<TensorType> types, int batch) {
    return types.stream()
        .map(type -> type.rank() > 1 ? type.withDim(0, Dim.of(batch)) : type)
        .toList();
  }

  /** What to read data as. Dimensions that the shape does not settle are left to the data. */
  public static List<InputSpec> specs(Graph graph, List<Integer> shape) {
    List<InputSpec> specs = new ArrayList<>();
    for (Input input : graph.inputs()) {
      specs.add(InputSpec.of(input.name(), specs.isEmpty() ? first(graph, shape) : input.type()));
    }
    return List.copyOf(specs);
  }

  /** The first input's type, narrowed to a shape if one is given. A fixed batch stays as it is. */
  private static TensorType first(Graph graph, List<Integer> shape) {
    Input input = graph.inputs().getFirst();
    if (shape.isEmpty()) {
      return input.type();
    }
    TensorType given = new TensorType(input.type().element(), shape.stream().map(Dim::of).toList());
    TensorType declared = input.type();
    if (!fits(given, declared.rank() > 1 ? declared.withDim(0, Dim.UNKNOWN) : declared)) {
      throw new InvalidDataException(
          "the shape %s does not fit the model's input '%s', which is %s"
              .formatted(text(shape), input.name(), declared));
    }
    Limits.checkType("with LoadOptions.shape, the input", given);
    return declared.isFixed(0) ? given.withDim(0, declared.dims().getFirst()) : given;
  }

  /** Whether a static type is one of those that a declared type allows. */
  static boolean fits(TensorType given, TensorType declared) {
    if (given.element() != declared.element() || given.rank() != declared.rank()) {
      return false;
    }
    for (int axis = 0; axis < declared.rank(); axis++) {
      if (declared.isFixed(axis) && declared.dimension(axis) != given.dimension(axis)) {
        return false;
      }
    }
    return true;
  }

  private static TensorType withFixedBatch(TensorType type) {
    return type.rank() > 0 && !type.isFixed(0) ? type.withDim(0, Dim.of(1)) : type;
  }

  private static String example(TensorType type) {
    return type.dims().stream()
        .map(dim -> String.valueOf(dim instanceof Dim.Fixed(int size) ? size : EXAMPLE_SIDE))
        .collect(Collectors.joining(", "));
  }

  private static String text(List<Integer> shape) {
    return shape.stream().map(String::valueOf).collect(Collectors.joining("x"));
  }
}
