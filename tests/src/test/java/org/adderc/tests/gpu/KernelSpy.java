package org.adderc.tests.gpu;

import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.adderc.gpu.plan.LaunchPlan;
import org.adderc.gpu.plan.Planner;
import org.adderc.gpu.plan.Stage;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.backend.Program;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Unfuse;
import org.adderc.ir.kernel.Target;
import org.adderc.ir.reference.ReferenceBackend;

/** Computes with the reference, and notes the kernels that a device would have to compile. */
public final class KernelSpy implements Backend {
  private final Backend reference = new ReferenceBackend();
  private final Set<String> kinds = new TreeSet<>();

  private KernelSpy() {}

  public static Set<String> kindsReachedBy(Consumer<Backend> work) {
    try (KernelSpy spy = new KernelSpy()) {
      work.accept(spy);
      return spy.kinds;
    }
  }

  @Override
  public String description() {
    return reference.description();
  }

  @Override
  public Program compile(Graph graph) {
    for (Stage stage : Planner.stages(Unfuse.toPlain(graph), Target.ANY_GPU)) {
      if (stage instanceof LaunchPlan plan) {
        plan.kernels().forEach(kernel -> kinds.add(kernel.kind()));
      }
    }
    return reference.compile(graph);
  }

  @Override
  public void close() {
    reference.close();
  }
}
