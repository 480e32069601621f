package org.adderc.gpu.opencl;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adderc.core.AddercException;
import org.adderc.gpu.print.OpenClC;
import org.adderc.gpu.print.Printer;
import org.adderc.gpu.run.GroupTooLargeException;
import org.adderc.ir.kernel.Kernel;
import org.lwjgl.BufferUtils;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL10;
import org.lwjgl.system.MemoryUtil;

/** Compiles each kernel once for a context. */
final class Programs implements AutoCloseable {
  private final Device device;
  private final long context;
  private final String options;
  private final Map<Kernel, Long> compiled = new HashMap<>();

  Programs(Device device, long context, String options) {
    this.device = device;
    this.context = context;
    this.options = options;
  }

  /**
   * Makes the kernels ready to launch.
   *
   * @throws GroupTooLargeException if one, as compiled, cannot run its work-group
   */
  void compile(List<Kernel> kernels) {
    buildMissing(kernels);
    for (Kernel kernel : kernels) {
      long limit = groupLimit(kernel);
      if (limit < kernel.groupSize()) {
        throw new GroupTooLargeException(device.description(), kernel.groupSize(), (int) limit);
      }
    }
  }

  /** A kernel that needs many registers may be allowed fewer work-items than the device is. */
  private long groupLimit(Kernel kernel) {
    PointerBuffer limit = BufferUtils.createPointerBuffer(1);
    Status.check(
        CL10.clGetKernelWorkGroupInfo(
            handle(kernel), device.id(), CL10.CL_KERNEL_WORK_GROUP_SIZE, limit, null),
        "describe a kernel");
    return limit.get(0);
  }

  /** Builds those that are new as one program, since most of a build's cost is fixed. */
  private void buildMissing(List<Kernel> kernels) {
    List<Kernel> missing =
        kernels.stream().filter(kernel -> !compiled.containsKey(kernel)).toList();
    if (missing.isEmpty()) {
      return;
    }
    Printer printer = new Printer(new OpenClC(), missing);
    long program =
        Status.create(
            "read the kernels",
            status -> CL10.clCreateProgramWithSource(context, printer.source(), status));
    try {
      build(program);
      for (Kernel kernel : missing) {
        String name = printer.nameOf(kernel);
        compiled.put(
            kernel,
            Status.create("find a kernel", status -> CL10.clCreateKernel(program, name, status)));
      }
    } finally {
      CL10.clReleaseProgram(program); // Its kernels keep it alive.
    }
  }

  long handle(Kernel kernel) {
    return Objects.requireNonNull(compiled.get(kernel));
  }

  private void build(long program) {
    int status = CL10.clBuildProgram(program, device.id(), options, null, MemoryUtil.NULL);
    if (status == CL10.CL_BUILD_PROGRAM_FAILURE) {
      throw new AddercException(
          "%s cannot build the kernels. Its log:\n%s"
              .formatted(device.description(), log(program)));
    }
    Status.check(status, "build the kernels");
  }

  private String log(long program) {
    PointerBuffer size = BufferUtils.createPointerBuffer(1);
    CL10.clGetProgramBuildInfo(
        program, device.id(), CL10.CL_PROGRAM_BUILD_LOG, (ByteBuffer) null, size);
    ByteBuffer text = BufferUtils.createByteBuffer((int) size.get(0));
    CL10.clGetProgramBuildInfo(program, device.id(), CL10.CL_PROGRAM_BUILD_LOG, text, null);
    return MemoryUtil.memUTF8(text).replace("\0", "").strip();
  }

  @Override
  public void close() {
    compiled.values().forEach(kernel -> CL10.clReleaseKernel(kernel));
    compiled.clear();
  }
}
