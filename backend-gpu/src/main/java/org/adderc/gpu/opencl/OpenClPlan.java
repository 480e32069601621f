package org.adderc.gpu.opencl;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adderc.core.Tensor;
import org.adderc.gpu.plan.Buffer;
import org.adderc.gpu.plan.Launch;
import org.adderc.gpu.plan.LaunchPlan;
import org.adderc.gpu.plan.LaunchPlan.Port;
import org.adderc.gpu.run.LoadedPlan;
import org.adderc.gpu.run.ProfilingClock;
import org.adderc.ir.kernel.Expr;
import org.lwjgl.BufferUtils;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL10;
import org.lwjgl.system.MemoryUtil;

/** Queues a whole plan, and waits once. */
final class OpenClPlan implements LoadedPlan {
  private final LaunchPlan plan;
  private final long queue;
  private final Map<Buffer, Memory.Block> blocks;
  private final long[] kernels;
  private final ProfilingClock clock;

  /** Off the heap, where the driver can copy from and to while the queue runs. */
  private final Map<Buffer, MemorySegment> staging = new HashMap<>();

  private final PointerBuffer globalSize = BufferUtils.createPointerBuffer(1);
  private final PointerBuffer localSize = BufferUtils.createPointerBuffer(1);
  private final PointerBuffer event = BufferUtils.createPointerBuffer(1);

  OpenClPlan(
      LaunchPlan plan,
      long queue,
      Map<Buffer, Memory.Block> blocks,
      Programs programs,
      ProfilingClock clock) {
    this.plan = plan;
    this.queue = queue;
    this.blocks = blocks;
    this.clock = clock;
    kernels = plan.launches().stream().map(Launch::kernel).mapToLong(programs::handle).toArray();
  }

  @Override
  public void run(List<Tensor> inputs, List<Tensor> outputs) {
    execute(inputs, outputs, false);
  }

  @Override
  public Measurement measure(List<Tensor> inputs, List<Tensor> outputs) {
    long start = System.nanoTime();
    List<Long> nanos = execute(inputs, outputs, true);
    int firstLaunch = inputs.size();
    int firstOutput = firstLaunch + kernels.length;
    Measurement reported =
        new Measurement(
            nanos.subList(firstLaunch, firstOutput),
            copy(plan.inputs(), nanos.subList(0, firstLaunch)),
            copy(plan.outputs(), nanos.subList(firstOutput, nanos.size())));
    return clock.inNanos(reported, System.nanoTime() - start);
  }

  private static Copy copy(List<Port> ports, List<Long> nanos) {
    return new Copy(
        ports.stream().mapToLong(port -> port.buffer().bytes()).sum(),
        nanos.stream().mapToLong(Long::longValue).sum());
  }

  /** Returns the time of each command, if they are timed. */
  private List<Long> execute(List<Tensor> inputs, List<Tensor> outputs, boolean timed) {
    List<Long> events = new ArrayList<>();
    try {
      for (int index = 0; index < inputs.size(); index++) {
        events.add(write(plan.inputs().get(index).buffer(), inputs.get(index)));
      }
      for (int index = 0; index < kernels.length; index++) {
        events.add(launch(kernels[index], plan.launches().get(index)));
      }
      plan.outputs().forEach(port -> events.add(read(port.buffer())));
      // Unlike clFinish, this reports a command that failed after it was queued.
      Status.check(CL10.clWaitForEvents(events.getLast()), "run the kernels");
      for (int index = 0; index < outputs.size(); index++) {
        Buffer.bytesOf(outputs.get(index)).copyFrom(staged(plan.outputs().get(index).buffer()));
      }
      return timed ? events.stream().map(OpenClPlan::duration).toList() : List.of();
    } finally {
      CL10.clFinish(queue);
      events.forEach(done -> CL10.clReleaseEvent(done));
      Reference.reachabilityFence(this);
    }
  }

  private long write(Buffer buffer, Tensor tensor) {
    MemorySegment source = staged(buffer).copyFrom(Buffer.bytesOf(tensor));
    int status =
        CL10.nclEnqueueWriteBuffer(
            queue,
            handle(buffer),
            CL10.CL_FALSE,
            0,
            buffer.bytes(),
            source.address(),
            0,
            MemoryUtil.NULL,
            event.address());
    return queued(status, "copy an input");
  }

  private long read(Buffer buffer) {
    long target = staged(buffer).address();
    int status =
        CL10.nclEnqueueReadBuffer(
            queue,
            handle(buffer),
            CL10.CL_FALSE,
            0,
            buffer.bytes(),
            target,
            0,
            MemoryUtil.NULL,
            event.address());
    return queued(status, "copy an output");
  }

  private long launch(long kernel, Launch launch) {
    int position = 0;
    for (Buffer buffer : launch.buffers()) {
      Status.check(CL10.clSetKernelArg1p(kernel, position++, handle(buffer)), "pass a buffer");
    }
    for (Expr scalar : launch.invocation().scalars()) {
      int status =
          switch (scalar) {
            case Expr.Int(int value) -> CL10.clSetKernelArg1i(kernel, position++, value);
            case Expr.Real(float value) -> CL10.clSetKernelArg1f(kernel, position++, value);
            default -> throw new IllegalArgumentException(scalar + " is not a literal");
          };
      Status.check(status, "pass a number");
    }
    globalSize.put(0, launch.invocation().workItems());
    localSize.put(0, launch.kernel().groupSize());
    return queued(
        CL10.clEnqueueNDRangeKernel(queue, kernel, 1, null, globalSize, localSize, null, event),
        "launch a kernel");
  }

  private long queued(int status, String action) {
    Status.check(status, action);
    return event.get(0);
  }

  private static long duration(long event) {
    return instant(event, CL10.CL_PROFILING_COMMAND_END)
        - instant(event, CL10.CL_PROFILING_COMMAND_START);
  }

  private static long instant(long event, int which) {
    long[] nanos = new long[1];
    Status.check(CL10.clGetEventProfilingInfo(event, which, nanos, null), "time a command");
    return nanos[0];
  }

  private MemorySegment staged(Buffer buffer) {
    return staging.computeIfAbsent(
        buffer, _ -> Arena.ofAuto().allocate(buffer.bytes(), Float.BYTES));
  }

  private long handle(Buffer buffer) {
    return Objects.requireNonNull(blocks.get(buffer)).handle();
  }
}
