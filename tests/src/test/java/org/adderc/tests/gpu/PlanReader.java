package org.adderc.tests.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adderc.engine.Devices;
import org.lwjgl.BufferUtils;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL10;

/** A user's host program: it runs an emitted OpenCL plan from its files, as the README says. */
final class PlanReader {
  private static final IntBuffer NO_STATUS = null;

  private final long device = firstDevice();
  private final long context = CL10.clCreateContext(null, device, null, 0, NO_STATUS);
  private final long queue = CL10.clCreateCommandQueue(context, device, 0, NO_STATUS);
  private final Map<String, Long> buffers = new HashMap<>();

  private PlanReader() {}

  /** For a plan with one float input and one float output. */
  static float[] run(Path folder, JsonObject plan, float[] input) throws IOException {
    Devices.requireUsable("opencl"); // Loads the driver.
    return new PlanReader().execute(folder, plan, input);
  }

  private float[] execute(Path folder, JsonObject plan, float[] input) throws IOException {
    String source = Files.readString(folder.resolve("kernels.cl"));
    long program = CL10.clCreateProgramWithSource(context, source, NO_STATUS);
    check(CL10.clBuildProgram(program, device, "-cl-std=CL1.2", null, 0));
    byte[] weights = Files.readAllBytes(folder.resolve("weights.bin"));
    list(plan, "buffers").forEach(buffer -> create(buffer, weights));
    long in = buffers.get(list(plan, "inputs").getFirst().get("buffer").getAsString());
    check(CL10.clEnqueueWriteBuffer(queue, in, true, 0, input, null, null));
    list(plan, "launches").forEach(launch -> launch(program, launch));

    JsonObject port = list(plan, "outputs").getFirst();
    int size =
        port.getAsJsonArray("shape").asList().stream()
            .mapToInt(JsonElement::getAsInt)
            .reduce(1, Math::multiplyExact);
    float[] output = new float[size];
    long out = buffers.get(port.get("buffer").getAsString());
    check(CL10.clEnqueueReadBuffer(queue, out, true, 0, output, null, null));
    return output;
  }

  private void create(JsonObject buffer, byte[] weights) {
    ByteBuffer contents = BufferUtils.createByteBuffer(buffer.get("bytes").getAsInt());
    if (buffer.has("weights_offset")) {
      contents.put(0, weights, buffer.get("weights_offset").getAsInt(), contents.capacity());
    }
    buffers.put(
        buffer.get("name").getAsString(),
        CL10.clCreateBuffer(context, CL10.CL_MEM_COPY_HOST_PTR, contents, NO_STATUS));
  }

  private void launch(long program, JsonObject launch) {
    long kernel = CL10.clCreateKernel(program, launch.get("kernel").getAsString(), NO_STATUS);
    int position = 0;
    for (JsonElement name : launch.getAsJsonArray("buffers")) {
      check(CL10.clSetKernelArg1p(kernel, position++, buffers.get(name.getAsString())));
    }
    for (JsonObject scalar : list(launch, "scalars")) {
      check(
          scalar.has("int")
              ? CL10.clSetKernelArg1i(kernel, position++, scalar.get("int").getAsInt())
              : CL10.clSetKernelArg1f(kernel, position++, scalar.get("float").getAsFloat()));
    }
    PointerBuffer global = one().put(0, launch.get("global_size").getAsLong());
    PointerBuffer local = one().put(0, launch.get("local_size").getAsLong());
    check(CL10.clEnqueueNDRangeKernel(queue, kernel, 1, null, global, local, null, null));
  }

  private static long firstDevice() {
    PointerBuffer found = one();
    check(CL10.clGetPlatformIDs(found, NO_STATUS));
    check(CL10.clGetDeviceIDs(found.get(0), CL10.CL_DEVICE_TYPE_ALL, found, NO_STATUS));
    return found.get(0);
  }

  private static PointerBuffer one() {
    return BufferUtils.createPointerBuffer(1);
  }

  private static List<JsonObject> list(JsonObject owner, String field) {
    return owner.getAsJsonArray(field).asList().stream().map(JsonElement::getAsJsonObject).toList();
  }

  private static void check(int status) {
    assertThat(status).isEqualTo(CL10.CL_SUCCESS);
  }
}
