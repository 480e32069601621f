package org.adderc.gpu.opencl;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.adderc.core.AddercException;
import org.adderc.gpu.run.PoclSignals;
import org.adderc.gpu.run.ProfilingClock;
import org.adderc.ir.kernel.Target;
import org.jspecify.annotations.Nullable;
import org.lwjgl.BufferUtils;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL;
import org.lwjgl.opencl.CL10;
import org.lwjgl.opencl.CL12;
import org.lwjgl.system.Configuration;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.system.Platform;

/** An OpenCL device, and what its driver says of it. */
record Device(long platform, long id) {
  private static final String REMEDY =
      "install your GPU's OpenCL driver, or PoCL to run on the CPU (Debian: pocl-opencl-icd)";

  /** GPUs first. Throws with the reason if there is no device. */
  static synchronized List<Device> all() {
    loadLibrary();
    List<Device> devices = new ArrayList<>();
    for (long platform : handles(CL10::clGetPlatformIDs)) {
      for (long id :
          handles((ids, n) -> CL10.clGetDeviceIDs(platform, CL10.CL_DEVICE_TYPE_ALL, ids, n))) {
        devices.add(new Device(platform, id));
      }
    }
    if (devices.isEmpty()) {
      throw new AddercException("no OpenCL driver reports a device; " + REMEDY);
    }
    devices.sort(Comparator.comparing(device -> !device.is(CL10.CL_DEVICE_TYPE_GPU)));
    return List.copyOf(devices);
  }

  private static void loadLibrary() {
    PoclSignals.leaveToJvm();
    try {
      // LWJGL looks for libOpenCL.so, which only a development package installs.
      if (Platform.get() == Platform.LINUX && Configuration.OPENCL_LIBRARY_NAME.get() == null) {
        Configuration.OPENCL_LIBRARY_NAME.set("libOpenCL.so.1");
      }
      CL.getICD();
    } catch (LinkageError | IllegalStateException e) {
      throw new AddercException("the OpenCL library cannot be loaded; " + REMEDY, e);
    }
  }

  private interface Lister {
    int list(@Nullable PointerBuffer handles, IntBuffer count);
  }

  /** Drivers report that they have none as an error. */
  private static long[] handles(Lister lister) {
    IntBuffer count = BufferUtils.createIntBuffer(1);
    if (lister.list(null, count) != CL10.CL_SUCCESS || count.get(0) == 0) {
      return new long[0];
    }
    PointerBuffer handles = BufferUtils.createPointerBuffer(count.get(0));
    Status.check(lister.list(handles, count), "list the devices");
    long[] result = new long[handles.capacity()];
    handles.get(result);
    return result;
  }

  String description() {
    String kind =
        is(CL10.CL_DEVICE_TYPE_GPU) ? "GPU" : is(CL10.CL_DEVICE_TYPE_CPU) ? "CPU" : "accelerator";
    return "%s (OpenCL %s, driver %s)"
        .formatted(text(CL10.CL_DEVICE_NAME), kind, text(CL10.CL_DRIVER_VERSION));
  }

  Target target() {
    boolean isCpu = is(CL10.CL_DEVICE_TYPE_CPU) && !is(CL10.CL_DEVICE_TYPE_GPU);
    long groupSize =
        Math.min(
            number(CL10.CL_DEVICE_MAX_WORK_GROUP_SIZE), number(CL10.CL_DEVICE_MAX_WORK_ITEM_SIZES));
    return new Target(
        isCpu ? Target.Style.CPU : Target.Style.GPU,
        Math.toIntExact(groupSize),
        number(CL10.CL_DEVICE_LOCAL_MEM_SIZE));
  }

  long memoryBytes() {
    return number(CL10.CL_DEVICE_GLOBAL_MEM_SIZE);
  }

  long largestBufferBytes() {
    return number(CL10.CL_DEVICE_MAX_MEM_ALLOC_SIZE);
  }

  /** A model may round a quotient down, which an inexact one makes a whole step too small. */
  String buildOptions() {
    boolean exact =
        (number(CL10.CL_DEVICE_SINGLE_FP_CONFIG) & CL12.CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT) != 0;
    return exact ? "-w -cl-fp32-correctly-rounded-divide-sqrt" : "-w";
  }

  ProfilingClock clock() {
    return ProfilingClock.ofOpenCl(text(CL10.CL_DEVICE_NAME));
  }

  private boolean is(long type) {
    return (number(CL10.CL_DEVICE_TYPE) & type) != 0;
  }

  /** A 64-bit property, or the first of a list of them. */
  private long number(int property) {
    return info(property).getLong(0);
  }

  private String text(int property) {
    return MemoryUtil.memUTF8(info(property)).replace("\0", "").strip();
  }

  private ByteBuffer info(int property) {
    PointerBuffer size = BufferUtils.createPointerBuffer(1);
    Status.check(CL10.clGetDeviceInfo(id, property, (ByteBuffer) null, size), "describe a device");
    ByteBuffer value = BufferUtils.createByteBuffer((int) size.get(0));
    Status.check(CL10.clGetDeviceInfo(id, property, value, null), "describe a device");
    return value;
  }
}
