package org.adderc.gpu.tornado;

import java.util.List;
import java.util.stream.IntStream;
import org.adderc.core.AddercException;
import org.adderc.gpu.run.Launcher;
import org.adderc.gpu.run.LauncherProvider;
import org.adderc.gpu.run.ProfilingClock;
import org.adderc.ir.kernel.Target;
import org.jspecify.annotations.Nullable;

/** The devices {@code tornado:N}. */
public final class TornadoProvider implements LauncherProvider {
  /** TornadoVM starts once in a JVM. */
  private static Generated.@Nullable Devices started;

  private static synchronized Generated.Devices started() {
    if (started == null) {
      started = Generated.devices();
    }
    return started;
  }

  @Override
  public String kind() {
    return "tornado";
  }

  @Override
  public List<String> devices() {
    Generated.Devices devices = started();
    if (devices.count() == 0) {
      throw new AddercException(
          "TornadoVM finds no device; install a driver for one of its back ends");
    }
    return IntStream.range(0, devices.count()).mapToObj(devices::describe).toList();
  }

  @Override
  public Launcher launcher(int index) {
    Generated.Devices devices = started();
    Target target =
        new Target(
            style(devices.type(index), devices.isFpga(index)),
            Math.toIntExact(devices.maxGroupSize(index)),
            devices.localBytes(index));
    String description = devices.describe(index);
    ProfilingClock clock =
        devices.backend(index).equals("OPENCL")
            ? ProfilingClock.ofOpenCl(description)
            : ProfilingClock.NANOSECONDS;
    return new TornadoLauncher(index, description, target, clock);
  }

  /** An FPGA's type is ACCELERATOR, as is that of devices that want a GPU's tiles. */
  static Target.Style style(String type, boolean isFpga) {
    if (isFpga) {
      return Target.Style.SYNTHESIS;
    }
    return type.equals("CPU") ? Target.Style.CPU : Target.Style.GPU;
  }
}
