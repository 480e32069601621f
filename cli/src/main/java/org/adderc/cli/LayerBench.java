package org.adderc.cli;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.adderc.core.Tensor;
import org.adderc.engine.Devices;
import org.adderc.engine.Monitor;
import org.adderc.engine.RandomInputs;
import org.adderc.engine.Session;
import org.adderc.gpu.run.DeviceBackend;
import org.adderc.gpu.run.LauncherProvider;
import org.adderc.ir.analysis.OperationCount;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Node;
import org.adderc.ir.kernel.Target;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.type.TensorType;
import org.adderc.passes.quantize.Grid;
import org.adderc.passes.quantize.QuantizeLayers;

/** Times one layer as a convolution, as an adder layer and in 8 bits. */
final class LayerBench {
  private static final int BITS = 8;

  private record Variant(String name, Graph graph, ReferenceCheck check) {}

  private final Tensor[] inputs;
  private final long pairs;
  private final Variant convolution;
  private final Variant adder;
  private final Variant integerAdder;
  private final Duration duration;
  private final Function<String, DoubleConsumer> progress;

  /**
   * Pads the input so that the output has its size, divided by the stride.
   *
   * @param filters their number, and then their size along each of the input's spatial axes
   */
  LayerBench(
      TensorType input,
      List<Integer> filters,
      int stride,
      long seed,
      Duration duration,
      Function<String, DoubleConsumer> progress) {
    this.duration = duration;
    this.progress = progress;
    List<Window.Axis> axes =
        filters.stream().skip(1).map(size -> new Window.Axis(size, stride, 1, 0, 0)).toList();
    Window window = new Window(axes, Window.Padding.SAME_UPPER, false);
    List<Integer> shape = new ArrayList<>(filters);
    shape.add(1, input.dimension(1));
    Constant weights =
        ConvolutionTwin.weights(shape.stream().mapToInt(Integer::intValue).toArray());
    float[] ones = new float[filters.getFirst()];
    Arrays.fill(ones, 1);
    Constant perFilter = Constant.floats("ones", ones);

    Input x = new Input("x", input);
    Node product = Node.of("layer", new Op.Conv(window, 1), x, weights, perFilter);
    Node distance = Node.of("layer", new Op.AdderConv(window, 1), x, weights, perFilter, perFilter);
    Graph adderGraph = Graph.of(x, distance);
    inputs = RandomInputs.of(List.of(input), seed);
    pairs = OperationCount.pairs(product);
    convolution = variant("conv", Graph.of(x, product), inputs);
    adder = variant("adder", adderGraph, inputs);
    Graph quantized =
        QuantizeLayers.apply(adderGraph, Map.of(distance, Grid.covering(-2, 2, BITS)));
    integerAdder = variant("adder-int", quantized, inputs);
  }

  private static Variant variant(String name, Graph graph, Tensor[] inputs) {
    return new Variant(name, graph, ReferenceCheck.ofLayer(graph, inputs));
  }

  /** The convolution comes first. On a GPU back end, the adder layer is also timed untiled. */
  List<LayerReport.Result> run(String device, int threads) {
    List<LayerReport.Result> results = new ArrayList<>();
    try (Backend backend = Devices.open(device, threads)) {
      for (Variant variant : List.of(convolution, adder, integerAdder)) {
        results.add(time(device, threads, backend, variant));
      }
    }
    if (!Devices.isBuiltIn(device)
        && Devices.find(device) instanceof Devices.Provided(LauncherProvider provider, int index)) {
      try (Backend backend = new DeviceBackend(provider.launcher(index), Target.Style.UNTILED)) {
        Variant untiled = new Variant("adder-untiled", adder.graph(), adder.check());
        results.add(time(device, threads, backend, untiled));
      }
    }
    return results;
  }

  private LayerReport.Result time(String device, int threads, Backend backend, Variant variant) {
    DoubleConsumer shown = progress.apply("Timing %s on %s".formatted(variant.name(), device));
    shown.accept(0);
    Session session = new Session(variant.graph(), backend, Monitor.SILENT);
    session.plan(inputs).program().warmUp();
    double difference = variant.check().verify(device, session.run(inputs));
    return new LayerReport.Result(
        device,
        Devices.threadsUsed(device, threads),
        inputs[0].dimension(0),
        variant.name(),
        pairs,
        Profile.measure(session.plan(inputs), inputs, duration, shown),
        difference);
  }
}
