package org.adderc.convert;

import java.util.List;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Graph;
import org.adderc.passes.convert.LayerSelection.Choice;

/** Replaces a CNN's chosen layers by fitted adder layers. */
public final class Fitter {
  private final Graph cnn;
  private final Calibration calibration;
  private final ConversionRequest request;
  private final Monitor monitor;
  private final Workload workload;

  public Fitter(Graph cnn, Calibration calibration, ConversionRequest request, Monitor monitor) {
    this.cnn = cnn;
    this.calibration = calibration;
    this.request = request;
    this.monitor = monitor;
    this.workload = new Workload(cnn, calibration);
  }

  /** Labels serve only to keep to a limit on the loss of accuracy. */
  public FittedModel fit(List<Choice> choices) {
    if (request.maxDrop().isEmpty()) {
      return fitAllChosen(choices, calibration);
    }
    HeldOut heldOut = new HeldOut(cnn, calibration, workload, request, monitor);
    Calibration rest = heldOut.remainder();
    return new LimitedFit(
            cnn, choices, workload, heldOut, some -> fit(some, rest), calibration, request, monitor)
        .narrow(fitAllChosen(choices, rest));
  }

  private FittedModel fitAllChosen(List<Choice> choices, Calibration samples) {
    FittedModel model = fit(choices, samples);
    Candidates.requireSomeFitted(choices, model.layers(), request);
    return model;
  }

  private FittedModel fit(List<Choice> some, Calibration samples) {
    long heap = Runtime.getRuntime().maxMemory();
    Budget budget = new Budget(workload, samples, some, request.samples(), heap, monitor);
    return GraphFit.run(cnn, some, samples, budget, request, monitor);
  }
}
