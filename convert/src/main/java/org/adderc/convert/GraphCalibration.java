package org.adderc.convert;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adderc.convert.quantize.Correction;
import org.adderc.convert.quantize.LayerCalibration;
import org.adderc.convert.quantize.NodeRunner;
import org.adderc.convert.quantize.QuantizedModel;
import org.adderc.convert.quantize.Signal;
import org.adderc.core.Tensor;
import org.adderc.engine.Devices;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.passes.quantize.Grid;
import org.adderc.passes.quantize.QuantizeLayers;

/**
 * Quantizes a graph's adder layers in one walk. As in the fit, each layer is given what the
 * quantized network produces so far, and asked for what the float network produces.
 */
public final class GraphCalibration {
  private static final String TASK = "quantizing layers";

  private final Graph graph;
  private final int bits;
  private final MonitoredTasks tasks;
  private final NodeRunner runner;
  private final Activations activations;
  private final Map<Node, Choice> choices = new LinkedHashMap<>();

  private record Choice(Grid grid, Correction correction) {}

  private GraphCalibration(Graph graph, int bits, MonitoredTasks tasks) {
    this.graph = graph;
    this.bits = bits;
    this.tasks = tasks;
    this.runner = new NodeRunner(() -> Devices.open(Devices.CPU, 1), tasks);
    this.activations = new Activations(graph);
  }

  /** Quantizes a simplified graph to the request's width, on training samples and no labels. */
  public static QuantizedModel run(
      Graph graph, Calibration calibration, ConversionRequest request, Monitor monitor) {
    Workload workload = new Workload(graph, calibration);
    long heap = Runtime.getRuntime().maxMemory();
    Budget budget = new Budget(workload, calibration, List.of(), request.samples(), heap, monitor);
    List<Node> layers = QuantizeLayers.candidates(graph);
    try (var tasks = new MonitoredTasks(request.threads(), monitor, TASK, layers.size())) {
      GraphCalibration walk = new GraphCalibration(graph, request.bits().orElseThrow(), tasks);
      walk.activations.feed(calibration, budget.batches(), tasks);
      walk.calibrate(layers);
      return new QuantizedModel(walk.quantized(), walk.outcomes(), budget.samples());
    }
  }

  private void calibrate(List<Node> layers) {
    Set<Node> pending = new HashSet<>(layers);
    for (Node node : graph.nodes()) {
      if (pending.isEmpty()) {
        break;
      }
      Signal teacher = runner.run(node, activations::teacher);
      Signal student = pending.remove(node) ? calibrate(node, teacher) : follow(node, teacher);
      activations.put(node, teacher, student);
      activations.releaseOperands(node);
    }
  }

  private Signal calibrate(Node layer, Signal teacher) {
    List<Tensor> inputs = batches(activations.student(layer.operand(0)));
    LayerCalibration.Result result =
        new LayerCalibration(layer, inputs, batches(teacher), runner, tasks).calibrate(bits);
    choices.put(layer, new Choice(result.grid(), result.correction()));
    tasks.advance();
    // A layer that no input reaches is one tensor for all batches, and no later layer need differ.
    return teacher instanceof Signal.Varying ? new Signal.Varying(result.outputs()) : teacher;
  }

  private Signal follow(Node node, Signal teacher) {
    boolean differs = node.operands().stream().anyMatch(activations::differ);
    return differs ? runner.run(node, activations::student) : teacher;
  }

  private static List<Tensor> batches(Signal signal) {
    return signal instanceof Signal.Varying(List<Tensor> all) ? all : List.of(signal.first());
  }

  private Graph quantized() {
    Map<Node, Grid> grids = new HashMap<>();
    Graph corrected =
        graph.rewrite(
            (original, node) -> {
              Choice choice = choices.get(original);
              if (choice == null) {
                return node;
              }
              Node layer = choice.correction().applyTo(node);
              grids.put(layer, choice.grid());
              return layer;
            });
    return QuantizeLayers.apply(corrected, grids);
  }

  private List<QuantizedModel.Layer> outcomes() {
    List<QuantizedModel.Layer> layers = new ArrayList<>();
    choices.forEach(
        (layer, choice) ->
            layers.add(
                new QuantizedModel.Layer(
                    layer.name(), choice.grid(), choice.correction().relativeError())));
    return layers;
  }
}
