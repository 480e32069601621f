package org.adderc.gpu.run;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adderc.core.Tensor;
import org.adderc.gpu.plan.Launch;
import org.adderc.gpu.plan.LaunchPlan;
import org.adderc.gpu.plan.Planner;
import org.adderc.gpu.plan.Stage;
import org.adderc.ir.analysis.OperationCount;
import org.adderc.ir.backend.Program;
import org.adderc.ir.backend.StepTime;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.reference.Reference;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.Limits;

/** A graph's stages in order, with the values between them on the host. */
final class DeviceProgram implements Program {
  private static final int NAMED_IN_NOTICE = 3;

  private final Graph graph;
  private final List<Stage> stages;
  private final Turns turns;
  private final IdentityHashMap<LaunchPlan, LoadedPlan> loaded = new IdentityHashMap<>();
  private final List<String> notices = new ArrayList<>();

  DeviceProgram(
      Graph graph, List<Stage> stages, Launcher launcher, Turns turns, List<String> earlier) {
    notices.addAll(earlier);
    this.graph = graph;
    this.stages = stages;
    this.turns = turns;
    for (Stage stage : stages) {
      if (stage instanceof LaunchPlan plan) {
        LoadedPlan onDevice = launcher.load(plan);
        loaded.put(plan, onDevice);
        notices.addAll(onDevice.notices());
      }
    }
    List<Node> onHost = Planner.leftToHost(stages);
    if (!onHost.isEmpty()) {
      notices.add(hostNotice(onHost));
    }
  }

  private static String hostNotice(List<Node> nodes) {
    String names =
        nodes.stream()
            .limit(NAMED_IN_NOTICE)
            .map(node -> node.op().describe(node.name()))
            .collect(joining(", "));
    int others = nodes.size() - NAMED_IN_NOTICE;
    return "there is no device kernel for %s%s, so the CPU computes that in plain loops, with copies to and from the device"
        .formatted(names, others > 0 ? " and " + others + " more" : "");
  }

  @Override
  public List<String> notices() {
    return List.copyOf(notices);
  }

  @Override
  public void run(Tensor[] inputs, Tensor[] outputs) {
    turns.take(() -> new Run(false).execute(inputs, outputs));
  }

  @Override
  public List<StepTime> profile(Tensor[] inputs, Tensor[] outputs) {
    return turns.take(() -> new Run(true).execute(inputs, outputs));
  }

  private final class Run {
    private final boolean measured;
    private final Map<Value, Tensor> values = new HashMap<>();
    private final List<StepTime> steps = new ArrayList<>();

    Run(boolean measured) {
      this.measured = measured;
    }

    List<StepTime> execute(Tensor[] inputs, Tensor[] outputs) {
      for (int index = 0; index < inputs.length; index++) {
        values.put(graph.inputs().get(index), inputs[index]);
      }
      for (Stage stage : stages) {
        switch (stage) {
          case Stage.OnHost(Node node) -> onHost(node);
          case LaunchPlan plan -> onDevice(plan);
        }
      }
      for (int index = 0; index < outputs.length; index++) {
        Tensor result = find(graph.outputs().get(index).value());
        Elements.copy(result, 0, outputs[index], 0, result.size());
      }
      return steps;
    }

    private void onHost(Node node) {
      long start = System.nanoTime();
      values.put(node, Reference.evaluate(node, node.operands().stream().map(this::find).toList()));
      long nanos = System.nanoTime() - start;
      steps.add(new StepTime(node.name(), "reference", OperationCount.pairs(node), nanos, 0));
    }

    private void onDevice(LaunchPlan plan) {
      List<Tensor> inputs = plan.inputs().stream().map(port -> find(port.value())).toList();
      List<Tensor> outputs = plan.outputs().stream().map(port -> allocate(port.value())).toList();
      LoadedPlan onDevice = Objects.requireNonNull(loaded.get(plan));
      if (!measured) {
        onDevice.run(inputs, outputs);
        return;
      }
      LoadedPlan.Measurement measurement = onDevice.measure(inputs, outputs);
      steps.add(transfer("to the device", measurement.toDevice()));
      for (int index = 0; index < plan.launches().size(); index++) {
        Launch launch = plan.launches().get(index);
        long nanos = measurement.kernelNanos().get(index);
        steps.add(new StepTime(launch.node(), launch.kernel().kind(), launch.pairs(), nanos, 0));
      }
      steps.add(transfer("to the host", measurement.toHost()));
    }

    private static StepTime transfer(String direction, LoadedPlan.Copy copy) {
      return new StepTime(
          copy.bytes() + " bytes " + direction, StepTime.TRANSFER, 0, copy.nanos(), 0);
    }

    private Tensor allocate(Value value) {
      Tensor tensor = Limits.allocate("a result of the device", value.type());
      values.put(value, tensor);
      return tensor;
    }

    private Tensor find(Value value) {
      return value instanceof Constant constant
          ? constant.tensor()
          : Objects.requireNonNull(values.get(value), value::name);
    }
  }
}
