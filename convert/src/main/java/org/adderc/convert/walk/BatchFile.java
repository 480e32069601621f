package org.adderc.convert.walk;

import java.io.EOFException;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.CancellationException;
import org.adderc.core.AddercException;
import org.adderc.core.Tensor;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.TensorType;

/** Batches in a temporary file, which the operating system removes however the process ends. */
final class BatchFile extends Batches {
  /**
   * The JDK would otherwise keep a native buffer as large as the largest tensor, for each thread.
   */
  private static final ThreadLocal<ByteBuffer> BUFFER =
      ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(1 << 18));

  private final Path folder;
  private final FileChannel channel;

  BatchFile(TensorType type, int count, Path folder) {
    super(type, count);
    this.folder = folder;
    try {
      Path file = Files.createTempFile(folder, "adderc-", ".activations");
      channel =
          FileChannel.open(
              file,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public Tensor get(int batch) {
    Tensor tensor = Tensor.zeros(type().element(), type().shape());
    MemorySegment target = memoryOf(tensor);
    try {
      for (long done = 0; done < target.byteSize(); ) {
        ByteBuffer buffer = bufferFor(target.byteSize() - done);
        int read = channel.read(buffer, batch * target.byteSize() + done);
        if (read < 0) {
          throw new EOFException("it is shorter than what was written");
        }
        MemorySegment.copy(MemorySegment.ofBuffer(buffer.flip()), 0, target, done, read);
        done += read;
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return tensor;
  }

  @Override
  public void put(int batch, Tensor tensor) {
    MemorySegment source = memoryOf(tensor);
    try {
      for (long done = 0; done < source.byteSize(); ) {
        ByteBuffer buffer = bufferFor(source.byteSize() - done);
        MemorySegment.copy(source, done, MemorySegment.ofBuffer(buffer), 0, buffer.remaining());
        done += channel.write(buffer, batch * source.byteSize() + done);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static ByteBuffer bufferFor(long bytes) {
    ByteBuffer buffer = BUFFER.get().clear();
    return buffer.limit((int) Math.min(bytes, buffer.capacity()));
  }

  private static MemorySegment memoryOf(Tensor tensor) {
    return switch (Elements.array(tensor)) {
      case float[] floats -> MemorySegment.ofArray(floats);
      case double[] doubles -> MemorySegment.ofArray(doubles);
      case long[] longs -> MemorySegment.ofArray(longs);
      default -> MemorySegment.ofArray(tensor.bytes());
    };
  }

  /** An interrupt is one way to cancel, and it closes the channel for every thread. */
  private RuntimeException failure(IOException cause) {
    if (cause instanceof ClosedChannelException) {
      return new CancellationException("interrupted");
    }
    return new AddercException(
        ("cannot keep activations in a temporary file in %s: %s; name a folder with more room in"
                + " -Djava.io.tmpdir, or lower ConvertOptions.samples")
            .formatted(folder, cause),
        cause);
  }
}
