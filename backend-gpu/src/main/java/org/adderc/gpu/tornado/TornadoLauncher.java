package org.adderc.gpu.tornado;

import org.adderc.gpu.plan.LaunchPlan;
import org.adderc.gpu.run.Launcher;
import org.adderc.gpu.run.LoadedPlan;
import org.adderc.gpu.run.ProfilingClock;
import org.adderc.gpu.run.Resources;
import org.adderc.ir.kernel.Target;

/** Compiles each plan to a TornadoVM program of its own. */
final class TornadoLauncher implements Launcher {
  private final int device;
  private final String description;
  private final Target target;
  private final ProfilingClock clock;
  private final Resources resources = new Resources();

  TornadoLauncher(int device, String description, Target target, ProfilingClock clock) {
    this.device = device;
    this.description = description;
    this.target = target;
    this.clock = clock;
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public Target target() {
    return target;
  }

  @Override
  public LoadedPlan load(LaunchPlan plan) {
    Generated.Network network =
        Generated.network(TornadoSources.of(plan, Compilation.PACKAGE), device);
    TornadoPlan loaded = new TornadoPlan(plan, network, clock);
    resources.track(loaded, network::close);
    return loaded;
  }

  @Override
  public void close() {
    resources.close();
  }
}
