package org.adderc.ir.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Metadata;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Output;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.Limits;
import org.adderc.ir.type.TensorType;

/**
 * Builds a graph with seeded random weights.
 *
 * <pre>{@code
 * TestGraph g = new TestGraph(1);
 * Value x = g.input(2, 3, 8, 8);
 * Graph graph = g.build(g.relu(g.conv(x, 16, Window.square(3, 1, 1))));
 * List<Tensor> outputs = ReferenceBackend.run(graph, g.randomInputs(graph));
 * }</pre>
 */
public final class TestGraph {
  private final Random random;
  private final List<Input> inputs = new ArrayList<>();
  private int names;

  public TestGraph(long seed) {
    random = new Random(seed);
  }

  /** A float32 input. A first dimension of −1 is the batch "N"; any other −1 is unknown. */
  public Input input(int... shape) {
    List<Dim> dims = new ArrayList<>();
    for (int size : shape) {
      Dim dynamic = dims.isEmpty() ? new Dim.Named("N") : Dim.UNKNOWN;
      dims.add(size < 0 ? dynamic : Dim.of(size));
    }
    return input(new TensorType(ElementType.FLOAT32, dims));
  }

  public Input input(TensorType type) {
    inputs.add(new Input(name("input"), type));
    return inputs.getLast();
  }

  /** Any node, under a name of its own. */
  public Node node(Op op, Value... operands) {
    return Node.of(name(op.getClass().getSimpleName().toLowerCase(Locale.ROOT)), op, operands);
  }

  public Node conv(Value x, int filters, Window window) {
    return conv(x, filters, window, 1);
  }

  public Node conv(Value x, int filters, Window window, int group) {
    return node(
        new Op.Conv(window, group), x, filters(x, filters, window, group), weights(filters));
  }

  public Node adderConv(Value x, int filters, Window window) {
    return adderConv(x, filters, window, 1);
  }

  public Node adderConv(Value x, int filters, Window window, int group) {
    return adderConv(x, filters, window, group, 1);
  }

  public Node adderConv(Value x, int filters, Window window, int group, int terms) {
    Constant weights = filters(x, filters * terms, window, group);
    float patch = (float) weights.tensor().size() / filters / terms;
    Constant scale = new Constant(name("scale"), uniform(0.5f / patch, 1.5f / patch, filters));
    return node(new Op.AdderConv(window, group, terms), x, weights, scale, weights(filters));
  }

  /** A fully connected layer on N×K. */
  public Node dense(Value x, int outputs) {
    return conv(x, outputs, Window.NONE);
  }

  public Node batchNorm(Value x) {
    int channels = x.type().dimension(1);
    Constant variance = new Constant(name("variance"), uniform(0.5f, 2, channels));
    Op norm = new Op.BatchNorm(1e-5f);
    return node(norm, x, weights(channels), weights(channels), weights(channels), variance);
  }

  public Node relu(Value x) {
    return node(Op.Clamp.RELU, x);
  }

  public Node add(Value a, Value b) {
    return binary(Op.Binary.Kind.ADD, a, b);
  }

  public Node binary(Op.Binary.Kind kind, Value a, Value b) {
    return node(new Op.Binary(kind), a, b);
  }

  public Node maxPool(Value x, Window window) {
    return node(new Op.Pool(Op.Pool.Kind.MAX, window), x);
  }

  public Node globalAveragePool(Value x) {
    List<Integer> spatial = IntStream.range(2, x.type().rank()).boxed().toList();
    return node(new Op.Reduce(Op.Reduce.Kind.MEAN, spatial, true), x);
  }

  public Node flatten(Value x) {
    return node(new Op.Flatten(1), x);
  }

  public Node reshape(Value x, long... shape) {
    return node(new Op.Reshape(false), x, Constant.longs(name("shape"), shape));
  }

  /** A constant of random values in [−1, 1). */
  public Constant weights(int... shape) {
    return new Constant(name("weights"), random(shape));
  }

  /** Float32 values in [−1, 1). */
  public Tensor random(int... shape) {
    return uniform(-1, 1, shape);
  }

  /** Floats in [−1, 1), or integers over the range that the type shares with a byte. */
  public Tensor random(TensorType type) {
    Tensor tensor = Tensor.zeros(type.element(), type.shape());
    for (int index = 0; index < tensor.size(); index++) {
      double value =
          switch (type.element()) {
            case FLOAT32, FLOAT16, FLOAT64 -> random.nextFloat(-1, 1);
            case BOOL -> random.nextInt(2);
            case UINT8, UINT16 -> random.nextInt(256);
            case INT8, INT16, INT32, INT64 -> random.nextInt(-128, 128);
          };
      Elements.setDouble(tensor, index, value);
    }
    return tensor;
  }

  public Tensor uniform(float low, float high, int... shape) {
    Tensor tensor = Tensor.zeros(ElementType.FLOAT32, shape);
    for (int index = 0; index < tensor.size(); index++) {
      tensor.floats()[index] = random.nextFloat(low, high);
    }
    return tensor;
  }

  /** A random tensor for each input of a graph whose inputs are static. */
  public Tensor[] randomInputs(Graph graph) {
    return graph.inputs().stream().map(input -> random(input.type())).toArray(Tensor[]::new);
  }

  /** The graph from every input made so far to these outputs. */
  public Graph build(Value... outputs) {
    List<Output> named = Stream.of(outputs).map(value -> new Output(value.name(), value)).toList();
    return new Graph(inputs, named, Metadata.EMPTY);
  }

  /** Runs a static graph on a back end. */
  public static List<Tensor> run(Backend backend, Graph graph, Tensor... inputs) {
    Tensor[] outputs =
        graph.outputs().stream()
            .map(output -> Limits.allocate(output.name(), output.value().type()))
            .toArray(Tensor[]::new);
    backend.compile(graph).run(inputs, outputs);
    return List.of(outputs);
  }

  /** Filters whose size keeps activations from growing layer by layer. */
  private Constant filters(Value x, int filters, Window window, int group) {
    int depth = x.type().dimension(1) / group;
    IntStream kernel = window.axes().stream().mapToInt(Window.Axis::kernel);
    int[] shape = IntStream.concat(IntStream.of(filters, depth), kernel).toArray();
    float bound = (float) Math.sqrt(6.0 / (depth * window.taps()));
    return new Constant(name("filters"), uniform(-bound, bound, shape));
  }

  private String name(String kind) {
    return kind + names++;
  }
}
