package org.adderc.convert;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.adderc.convert.quantize.Correction;
import org.adderc.convert.quantize.GridSearch;
import org.adderc.convert.quantize.QuantizedModel;
import org.adderc.convert.walk.Edits;
import org.adderc.convert.walk.Walk;
import org.adderc.core.Tensor;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.passes.quantize.Grid;
import org.adderc.passes.quantize.QuantizeLayers;

/**
 * Quantizes a float AdderNet's layers in one walk. As in the fit, each layer is given what the
 * quantized network produces so far, and asked for what the float network produces.
 */
public final class GraphCalibration {
  private static final String TASK = "quantizing layers";

  private GraphCalibration() {}

  /** Quantizes a simplified graph to the request's width, on training samples and no labels. */
  public static QuantizedModel run(
      Graph graph, Calibration calibration, ConversionRequest request, Monitor monitor) {
    Workload workload = new Workload(graph, calibration);
    Budget budget =
        new Budget(
            workload, calibration, List.of(), request.samples(), Budget.Room.ofMachine(), monitor);
    try (Workbench bench = new Workbench(graph, calibration, budget, request.threads(), monitor)) {
      Edits edits = new Edits();
      List<QuantizedModel.Layer> layers = calibrate(bench, edits, request, monitor);
      return new QuantizedModel(edits.applyTo(graph), layers, budget.samples());
    }
  }

  private static List<QuantizedModel.Layer> calibrate(
      Workbench bench, Edits edits, ConversionRequest request, Monitor monitor) {
    List<Node> layers = QuantizeLayers.candidates(bench.fixed());
    List<QuantizedModel.Layer> outcomes = new ArrayList<>();
    int batches = bench.budget().batches();
    try (var tasks = new MonitoredTasks(request.threads(), monitor, TASK, layers.size());
        Walk teacher = bench.walk(new Edits(), batches, tasks);
        Walk student = bench.walk(edits, batches, tasks)) {
      for (Node layer : layers) {
        List<Tensor> inputs = student.at(layer.operand(0));
        List<Tensor> targets = teacher.at(layer);
        Grid grid =
            GridSearch.forAdder(layer, inputs, targets, request.bits().orElseThrow(), tasks);
        Correction correction = GridSearch.correction(layer, grid, inputs, targets, tasks);
        edits.put(layer, correction::applyTo, Optional.of(grid));
        outcomes.add(new QuantizedModel.Layer(layer.name(), grid, correction.relativeError()));
        tasks.advance();
      }
    }
    return outcomes;
  }
}
