package org.adderc.data.decode;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.adderc.data.file.Signature;

/** Walks a GIF file as far as its first frame, whose place on the canvas the codec ignores. */
final class GifFile {
  private static final int WIDTH_AT = 6;
  private static final int HEIGHT_AT = 8;
  private static final int FLAGS_AT = 10;
  private static final int HEADER = 13;
  private static final int HAS_PALETTE = 0x80;
  private static final byte EXTENSION = '!';
  private static final byte FRAME = ',';
  private static final byte GRAPHIC_CONTROL = (byte) 0xf9;
  private static final int TRANSPARENT_INDEX_AT = 6;

  private GifFile() {}

  static Encoded unwrap(byte[] content) throws IOException {
    try {
      Canvas canvas = canvas(ByteBuffer.wrap(content).order(LITTLE_ENDIAN));
      return new Encoded(Signature.GIF, content, Orientation.UPRIGHT, canvas);
    } catch (IndexOutOfBoundsException _) {
      throw new EOFException();
    }
  }

  /** Pillow fills it with the transparent colour, or else the first, and not the background. */
  private static Canvas canvas(ByteBuffer file) throws IOException {
    int flags = file.get(FLAGS_AT);
    int at = HEADER + ((flags & HAS_PALETTE) == 0 ? 0 : 3 << ((flags & 7) + 1));
    int fill = 0;
    while (file.get(at) == EXTENSION) {
      if (file.get(at + 1) == GRAPHIC_CONTROL && (file.get(at + 3) & 1) != 0) {
        fill = file.get(at + TRANSPARENT_INDEX_AT) & 0xff;
      }
      at = afterBlocks(file, at + 2);
    }
    if (file.get(at) != FRAME) {
      throw new IOException("it holds no picture");
    }
    return new Canvas(
        file.getChar(WIDTH_AT),
        file.getChar(HEIGHT_AT),
        file.getChar(at + 1),
        file.getChar(at + 1 + Short.BYTES),
        fill);
  }

  /** Each block starts with its length, and an empty one ends them. */
  private static int afterBlocks(ByteBuffer file, int first) {
    int at = first;
    while (file.get(at) != 0) {
      at += 1 + (file.get(at) & 0xff);
    }
    return at + 1;
  }
}
