package org.adderc.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.adderc.core.InvalidDataException;
import org.adderc.core.Tensor;
import org.adderc.ir.analysis.OpenEnd;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.TensorType;
import org.jspecify.annotations.Nullable;

/**
 * Runs a simplified graph on a back end, at whatever input shapes it accepts. A graph with a fixed
 * batch size runs other batch sizes too. Threads may share a session. It does not own its back end.
 */
public final class Session {
  /** A notice may name a shape, and a service may meet any number of shapes. */
  private static final int MOST_NOTICES = 32;

  private final Graph graph;
  private final Planner planner;
  private final @Nullable Ending ending;
  private final Monitor monitor;
  private final PlanCache plans = new PlanCache(this::compile);
  private final Set<String> reportedNotices = ConcurrentHashMap.newKeySet();

  public Session(Graph graph, Backend backend, Monitor monitor) {
    this.graph = graph;
    Optional<OpenEnd> parts = OpenEnd.of(graph);
    this.planner = new Planner(parts.map(OpenEnd::body).orElse(graph), backend);
    this.ending = parts.map(OpenEnd::end).map(Ending::new).orElse(null);
    this.monitor = monitor;
  }

  public Graph graph() {
    return graph;
  }

  /**
   * Returns new outputs for these inputs, both in the graph's order. Once the shapes have a plan,
   * nothing else is allocated.
   *
   * @throws InvalidDataException if the inputs do not fit the graph
   */
  public Tensor[] run(Tensor... inputs) {
    Plan plan = plans.get(inputs);
    Tensor[] outputs = plan.newOutputs();
    plan.program().run(inputs, outputs);
    return ending == null ? outputs : ending.run(inputs, outputs);
  }

  /**
   * Fills the caller's outputs.
   *
   * @throws InvalidDataException if a tensor does not fit the graph, or an output shares its array
   */
  public void run(Tensor[] inputs, Tensor[] outputs) {
    Plan plan = plans.get(inputs);
    if (outputs.length != graph.outputs().size()) {
      throw new InvalidDataException(
          "the model has %d outputs, but was given %d to fill; give each by its name"
              .formatted(graph.outputs().size(), outputs.length));
    }
    for (int i = 0; i < outputs.length; i++) {
      String name = graph.outputs().get(i).name();
      if (ending == null) {
        plan.requireOutput(i, name, outputs[i]);
      }
      if (sharesArray(outputs[i], inputs, inputs.length) || sharesArray(outputs[i], outputs, i)) {
        throw new InvalidDataException(
            "the output '%s' needs an array that no other tensor of the run uses".formatted(name));
      }
    }
    if (ending == null) {
      plan.program().run(inputs, outputs);
    } else {
      fill(outputs, run(inputs));
    }
  }

  private void fill(Tensor[] outputs, Tensor[] results) {
    for (int i = 0; i < outputs.length; i++) {
      Slot.of(TensorType.of(results[i])).require(graph.outputs().get(i).name(), outputs[i]);
      Elements.copy(results[i], 0, outputs[i], 0, results[i].size());
    }
  }

  /** The first output of a graph that has one input. */
  public Tensor run1(Tensor input) {
    return run(input)[0];
  }

  /** The plan for inputs like these. It leaves out the graph's {@link OpenEnd}, if it has one. */
  public Plan plan(Tensor... inputs) {
    return plans.get(inputs);
  }

  private static boolean sharesArray(Tensor tensor, Tensor[] others, int count) {
    for (int i = 0; i < count; i++) {
      if (Elements.array(others[i]).equals(Elements.array(tensor))) {
        return true;
      }
    }
    return false;
  }

  private Plan compile(Tensor[] inputs) {
    Plan plan = planner.plan(inputs);
    List<String> notices = new ArrayList<>(plan.program().notices());
    if (ending != null) {
      ending.requireDeclaredBatch(inputs);
      notices.addAll(ending.notices());
    }
    for (String notice : notices) {
      if (reportedNotices.size() < MOST_NOTICES && reportedNotices.add(notice)) {
        monitor.warn(notice);
      }
    }
    return plan;
  }
}
