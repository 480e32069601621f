package org.adderc.gpu.run;

import java.util.List;
import org.adderc.gpu.plan.Planner;
import org.adderc.gpu.plan.Stage;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.backend.Program;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Unfuse;
import org.adderc.ir.kernel.Target;

/** A back end on one launcher. Runs from several threads take turns on the device. */
public final class DeviceBackend implements Backend {
  private final Launcher launcher;
  private final Target target;
  private final Turns turns = new Turns();

  public DeviceBackend(Launcher launcher) {
    this(launcher, launcher.target().style());
  }

  /** With kernels in another style than the device asks for. */
  public DeviceBackend(Launcher launcher, Target.Style style) {
    this.launcher = launcher;
    this.target = launcher.target().withStyle(style);
  }

  @Override
  public String description() {
    return launcher.description();
  }

  @Override
  public Program compile(Graph graph) {
    return compile(Unfuse.toPlain(graph), target, List.of());
  }

  /** Only a compiled kernel tells how large a group it allows, so a plan may have to shrink. */
  private Program compile(Graph graph, Target limits, List<String> notices) {
    List<Stage> stages = Planner.stages(graph, limits);
    try {
      return turns.take(() -> new DeviceProgram(graph, stages, launcher, turns, notices));
    } catch (GroupTooLargeException e) {
      if (e.limit() < 1 || e.limit() >= limits.maxGroupSize()) {
        throw e;
      }
      Target smaller = new Target(limits.style(), e.limit(), limits.localBytes());
      return compile(graph, smaller, List.of(e.getMessage() + ", so smaller tiles are used"));
    }
  }

  @Override
  public void close() {
    turns.last(launcher::close);
  }
}
