package org.adderc.cli;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.adderc.core.Tensor;
import org.adderc.engine.Devices;
import org.adderc.engine.Monitor;
import org.adderc.engine.Session;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.backend.StepTime;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.op.Op;
import org.jspecify.annotations.Nullable;

/** Looks inside a simplified model's run: each step's time, and how devices compare. */
final class DeviceStudy {
  record Findings(List<StepTime> steps, Optional<Comparison> comparison) {}

  private final Graph graph;
  private final Tensor[] inputs;
  private final int threads;
  private final Duration duration;
  private final Function<String, DoubleConsumer> progress;
  private @Nullable ReferenceCheck check;

  DeviceStudy(
      Graph graph,
      Tensor[] inputs,
      int threads,
      Duration duration,
      Function<String, DoubleConsumer> progress) {
    this.graph = graph;
    this.inputs = inputs;
    this.threads = threads;
    this.duration = duration;
    this.progress = progress;
  }

  /** Notices are left to the timing of the whole model, which reports them. */
  Findings on(String device, boolean comparing, boolean byLayer) {
    try (Backend backend = Devices.open(device, threads)) {
      Session session = new Session(graph, backend, Monitor.SILENT);
      if (!comparing) {
        return new Findings(profile(session, "layers on " + device).steps(), Optional.empty());
      }
      session.plan(inputs).program().warmUp();
      double difference = check().verify(device, session.run(inputs));
      Profile profile = profile(session, "layers on " + device);
      boolean hasTwin =
          byLayer && !profile.steps().isEmpty() && ReferenceCheck.has(graph, Op.AdderConv.class);
      Comparison comparison =
          new Comparison(
              difference,
              profile.kernelMillis(),
              profile.transferMillis(),
              hasTwin ? convolutionNanos(backend, device) : Map.of());
      return new Findings(profile.steps(), Optional.of(comparison));
    }
  }

  private ReferenceCheck check() {
    if (check == null) {
      progress.apply("Running the reference").accept(0);
      check = ReferenceCheck.ofModel(graph, inputs);
    }
    return check;
  }

  private Map<String, Long> convolutionNanos(Backend backend, String device) {
    Session twin = new Session(ConvolutionTwin.of(graph), backend, Monitor.SILENT);
    return profile(twin, "convolutions on " + device).steps().stream()
        .filter(step -> step.pairs() > 0)
        .collect(Collectors.toMap(StepTime::name, StepTime::nanos, Long::sum));
  }

  private Profile profile(Session session, String what) {
    return Profile.measure(
        session.plan(inputs), inputs, duration, progress.apply("Timing " + what));
  }
}
