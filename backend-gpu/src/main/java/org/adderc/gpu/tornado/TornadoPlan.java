package org.adderc.gpu.tornado;

import java.lang.foreign.MemorySegment;
import java.lang.ref.Reference;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.adderc.core.Tensor;
import org.adderc.gpu.plan.Buffer;
import org.adderc.gpu.plan.LaunchPlan;
import org.adderc.gpu.run.LoadedPlan;
import org.adderc.gpu.run.ProfilingClock;

/** A generated network with its weights filled in. */
final class TornadoPlan implements LoadedPlan {
  private final LaunchPlan plan;
  private final Generated.Network network;
  private final List<MemorySegment> inputArrays;
  private final List<MemorySegment> outputArrays;
  private final ProfilingClock clock;
  private boolean seenOnDevice;

  TornadoPlan(LaunchPlan plan, Generated.Network network, ProfilingClock clock) {
    this.plan = plan;
    this.network = network;
    this.clock = clock;
    inputArrays = network.inputs();
    outputArrays = network.outputs();
    List<MemorySegment> arrays = network.weights();
    List<Buffer> weights = plan.weights();
    for (int index = 0; index < arrays.size(); index++) {
      arrays.get(index).copyFrom(weights.get(index).weights().orElseThrow().bytes());
    }
  }

  @Override
  public List<String> notices() {
    int graphs = TaskGraphs.of(plan).size();
    return graphs == 1
        ? List.of()
        : List.of(
            "%s kernels are more than one TornadoVM task graph holds, so they run as %s, with copies through the host between them"
                .formatted(plan.launches().size(), graphs));
  }

  /** The first run is profiled, which fails if TornadoVM ran a kernel as plain Java. */
  @Override
  public void run(List<Tensor> inputs, List<Tensor> outputs) {
    if (seenOnDevice) {
      write(inputs);
      network.run();
      read(outputs);
    } else {
      measure(inputs, outputs);
    }
  }

  @Override
  public Measurement measure(List<Tensor> inputs, List<Tensor> outputs) {
    write(inputs);
    long start = System.nanoTime();
    Map<String, Long> figures = network.profile();
    read(outputs);
    seenOnDevice = true;
    Measurement reported =
        new Measurement(
            IntStream.range(0, plan.launches().size())
                .mapToObj(task -> figure(figures, "task" + task))
                .toList(),
            new Copy(figure(figures, "in"), figure(figures, "write")),
            new Copy(figure(figures, "out"), figure(figures, "read")));
    return clock.inNanos(reported, System.nanoTime() - start);
  }

  private static long figure(Map<String, Long> figures, String key) {
    return Objects.requireNonNull(figures.get(key), key);
  }

  private void write(List<Tensor> inputs) {
    for (int index = 0; index < inputs.size(); index++) {
      inputArrays.get(index).copyFrom(Buffer.bytesOf(inputs.get(index)));
    }
  }

  private void read(List<Tensor> outputs) {
    try {
      for (int index = 0; index < outputs.size(); index++) {
        Buffer.bytesOf(outputs.get(index)).copyFrom(outputArrays.get(index));
      }
    } finally {
      Reference.reachabilityFence(this); // Once this is collected, the network is closed.
    }
  }
}
