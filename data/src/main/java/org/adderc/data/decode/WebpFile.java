package org.adderc.data.decode;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.adderc.data.file.Signature;

/**
 * Walks a WebP file's chunks, each of which is a type, a length and data. Only the first picture is
 * kept, so the size that is checked is that picture's own, or that of its canvas in an animation.
 */
final class WebpFile {
  private static final int FILE_HEADER = 12;
  private static final int CHUNK_HEADER = 8;
  private static final int FRAME_HEADER = 16;
  private static final int EXTENDED_HEADER = 10;
  private static final int FIELD = 4;

  private WebpFile() {}

  static Encoded unwrap(byte[] content) throws IOException {
    ByteBuffer file = ByteBuffer.wrap(content).order(LITTLE_ENDIAN);
    long end = CHUNK_HEADER + Integer.toUnsignedLong(file.getInt(FIELD));
    if (end > content.length) {
      throw new EOFException();
    }
    ByteBuffer picture = null;
    OrientationTags tags = new OrientationTags();
    ByteBuffer extended = null;
    Canvas canvas = Canvas.NONE;
    int at = FILE_HEADER;
    while (end - at >= CHUNK_HEADER) {
      String type = new String(content, at, FIELD, ISO_8859_1);
      int length = file.getInt(at + FIELD);
      if (length < 0 || length > end - at - CHUNK_HEADER) {
        throw new EOFException();
      }
      if (picture == null && (type.equals("VP8 ") || type.equals("VP8L"))) {
        picture = file.slice(at, CHUNK_HEADER + length);
      } else if (type.equals("EXIF")) {
        tags.addExif(file.slice(at + CHUNK_HEADER, length));
      } else if (type.equals("XMP ")) {
        tags.addXmp(file.slice(at + CHUNK_HEADER, length));
      } else if (type.equals("VP8X") && length >= EXTENDED_HEADER) {
        extended = file.slice(at + CHUNK_HEADER, length);
      } else if (type.equals("ANMF")
          && length >= FRAME_HEADER
          && picture == null
          && extended != null) {
        canvas = canvas(extended, file.slice(at + CHUNK_HEADER, length));
      }
      // An animation's frame holds chunks of its own, so the walk steps into it.
      at += CHUNK_HEADER + (type.equals("ANMF") ? FRAME_HEADER : length + length % 2);
    }
    if (picture == null) {
      throw new IOException("it holds no picture");
    }
    return new Encoded(Signature.WEBP, fileOf(picture), tags.orientation(), canvas);
  }

  /** Sizes are stored less one, and offsets halved. */
  private static Canvas canvas(ByteBuffer extended, ByteBuffer frame) {
    return new Canvas(
        1 + threeBytes(extended, FIELD),
        1 + threeBytes(extended, FIELD + 3),
        2 * threeBytes(frame, 0),
        2 * threeBytes(frame, 3),
        0);
  }

  private static int threeBytes(ByteBuffer data, int at) {
    return (data.get(at) & 0xff) | (data.get(at + 1) & 0xff) << 8 | (data.get(at + 2) & 0xff) << 16;
  }

  private static byte[] fileOf(ByteBuffer picture) {
    // The codec reads a whole word ahead.
    int size = FILE_HEADER + picture.remaining() + Long.BYTES;
    return ByteBuffer.allocate(size)
        .order(LITTLE_ENDIAN)
        .put("RIFF".getBytes(ISO_8859_1))
        .putInt(size - CHUNK_HEADER)
        .put("WEBP".getBytes(ISO_8859_1))
        .put(picture)
        .array();
  }
}
