package org.adderc.gpu.opencl;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.adderc.core.AddercException;
import org.adderc.gpu.plan.Buffer;
import org.adderc.gpu.run.Resources;
import org.lwjgl.opencl.CL10;
import org.lwjgl.system.MemoryUtil;

/** A context's buffers. Plans share their weights for as long as any of them lives. */
final class Memory implements AutoCloseable {
  private static final long MEGABYTE = 1 << 20;

  private final Device device;
  private final long context;
  private final Resources resources = new Resources();
  private final AtomicLong bytesInUse = new AtomicLong();
  private final Map<Buffer.Weights, WeakReference<Block>> weights = new HashMap<>();

  /** A buffer on the device, which is released when this is collected. */
  record Block(long handle) {}

  Memory(Device device, long context) {
    this.device = device;
    this.context = context;
  }

  Map<Buffer, Block> allocate(List<Buffer> buffers) {
    weights.values().removeIf(block -> block.refersTo(null));
    Map<Buffer, Block> blocks = new LinkedHashMap<>();
    for (Buffer buffer : buffers) {
      blocks.put(
          buffer,
          buffer
              .weights()
              .map(this::shared)
              .orElseGet(() -> create(CL10.CL_MEM_READ_WRITE, buffer.bytes(), MemoryUtil.NULL)));
    }
    return blocks;
  }

  /** Drivers often allocate late, and then fail at some launch with a code that says little. */
  void requireRoom(List<Buffer> buffers) {
    long total = buffers.stream().mapToLong(Buffer::bytes).sum();
    long largest = buffers.stream().mapToLong(Buffer::bytes).max().orElse(0);
    if (total > device.memoryBytes() || largest > device.largestBufferBytes()) {
      throw new AddercException(
          "%s is out of memory: the model needs %s MB, %s MB of them in one buffer, and the device has %s MB, at most %s MB in one. %s"
              .formatted(
                  device.description(),
                  Math.ceilDiv(total, MEGABYTE),
                  Math.ceilDiv(largest, MEGABYTE),
                  device.memoryBytes() / MEGABYTE,
                  device.largestBufferBytes() / MEGABYTE,
                  Status.MEMORY_REMEDY));
    }
  }

  private Block shared(Buffer.Weights key) {
    WeakReference<Block> known = weights.get(key);
    Block block = known == null ? null : known.get();
    if (block == null) {
      MemorySegment packed = key.bytes();
      try (Arena arena = Arena.ofConfined()) {
        MemorySegment copy = arena.allocate(packed.byteSize()).copyFrom(packed);
        block =
            create(
                CL10.CL_MEM_READ_ONLY | CL10.CL_MEM_COPY_HOST_PTR, copy.byteSize(), copy.address());
      }
      weights.put(key, new WeakReference<>(block));
    }
    return block;
  }

  private Block create(long flags, long bytes, long contents) {
    long handle =
        Status.create(
            "allocate " + bytes + " bytes",
            status ->
                CL10.nclCreateBuffer(
                    context, flags, bytes, contents, MemoryUtil.memAddress(status)));
    Block block = new Block(handle);
    bytesInUse.addAndGet(bytes);
    resources.track(
        block,
        () -> {
          CL10.clReleaseMemObject(handle);
          bytesInUse.addAndGet(-bytes);
        });
    return block;
  }

  long bytesInUse() {
    return bytesInUse.get();
  }

  @Override
  public void close() {
    resources.close();
  }
}
