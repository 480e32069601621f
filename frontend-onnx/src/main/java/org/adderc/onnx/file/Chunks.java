package org.adderc.onnx.file;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.function.ObjLongConsumer;

/** Reads a run of a file a little at a time. */
final class Chunks {
  /** A multiple of every element's width. */
  private static final int BYTES = 1 << 18;

  private Chunks() {}

  /** The reader gets each chunk, and its offset in the run. */
  static void read(
      SeekableByteChannel file, long offset, long length, ObjLongConsumer<ByteBuffer> reader)
      throws IOException {
    ByteBuffer chunk = ByteBuffer.allocate((int) Math.min(BYTES, length));
    file.position(offset);
    for (long done = 0; done < length; done += BYTES) {
      chunk.clear().limit((int) Math.min(BYTES, length - done));
      while (chunk.hasRemaining()) {
        if (file.read(chunk) < 0) {
          throw new EOFException("the file is shorter than it was");
        }
      }
      reader.accept(chunk.flip(), done);
    }
  }
}
