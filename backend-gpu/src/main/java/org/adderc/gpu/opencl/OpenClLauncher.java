package org.adderc.gpu.opencl;

import org.adderc.gpu.plan.LaunchPlan;
import org.adderc.gpu.run.Launcher;
import org.adderc.gpu.run.LoadedPlan;
import org.adderc.ir.kernel.Target;
import org.lwjgl.BufferUtils;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL10;
import org.lwjgl.system.MemoryUtil;

/** A context and one in-order queue on a device. */
final class OpenClLauncher implements Launcher {
  private final Device device;
  private final long context;
  private final long queue;
  private final Programs programs;
  private final Memory memory;

  OpenClLauncher(Device device) {
    this(device, device.buildOptions());
  }

  OpenClLauncher(Device device, String buildOptions) {
    this.device = device;
    PointerBuffer properties = BufferUtils.createPointerBuffer(3);
    properties.put(0, CL10.CL_CONTEXT_PLATFORM).put(1, device.platform());
    context =
        Status.create(
            "open the device",
            status -> CL10.clCreateContext(properties, device.id(), null, MemoryUtil.NULL, status));
    queue =
        Status.create(
            "make a queue",
            status ->
                CL10.clCreateCommandQueue(
                    context, device.id(), CL10.CL_QUEUE_PROFILING_ENABLE, status));
    programs = new Programs(device, context, buildOptions);
    memory = new Memory(device, context);
  }

  @Override
  public String description() {
    return device.description();
  }

  @Override
  public Target target() {
    return device.target();
  }

  @Override
  public LoadedPlan load(LaunchPlan plan) {
    memory.requireRoom(plan.buffers());
    // Before any weights are sent, since smaller tiles would need them packed anew.
    programs.compile(plan.kernels());
    return new OpenClPlan(plan, queue, memory.allocate(plan.buffers()), programs, device.clock());
  }

  long bytesInUse() {
    return memory.bytesInUse();
  }

  @Override
  public void close() {
    memory.close();
    programs.close();
    CL10.clReleaseCommandQueue(queue);
    CL10.clReleaseContext(context);
  }
}
