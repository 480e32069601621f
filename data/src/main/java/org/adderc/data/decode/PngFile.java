package org.adderc.data.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Set;
import java.util.zip.CRC32;
import org.adderc.data.file.Signature;

/** Walks a PNG file's chunks: each is a length, a type, data and a checksum. */
final class PngFile {
  private static final int SIGNATURE = 8;
  private static final int FIELD = 4;

  /** The codec sees no others: compressed text and profiles can be bombs. */
  private static final Set<String> PIXEL_CHUNKS = Set.of("IHDR", "PLTE", "IDAT", "IEND");

  private PngFile() {}

  static Encoded unwrap(byte[] content) throws IOException {
    ByteBuffer file = ByteBuffer.wrap(content);
    ByteArrayOutputStream kept = new ByteArrayOutputStream(content.length);
    kept.write(content, 0, Math.min(SIGNATURE, content.length));
    OrientationTags tags = new OrientationTags();
    PngText text = new PngText();
    int at = SIGNATURE;
    while (content.length - at >= 3 * FIELD) {
      int length = file.getInt(at);
      if (length < 0 || length > content.length - at - 3 * FIELD) {
        break;
      }
      String type = new String(content, at + FIELD, FIELD, ISO_8859_1);
      if (PIXEL_CHUNKS.contains(type)) {
        verify(type, file.slice(at + FIELD, FIELD + length), file.getInt(at + 2 * FIELD + length));
        kept.write(content, at, length + 3 * FIELD);
      } else if (type.equals("eXIf")) {
        tags.addExif(file.slice(at + 2 * FIELD, length));
      } else if (PngText.CHUNKS.contains(type)) {
        text.add(type, file.slice(at + 2 * FIELD, length));
      }
      if (type.equals("IEND")) {
        text.addTo(tags);
        return new Encoded(Signature.PNG, kept.toByteArray(), tags.orientation());
      }
      at += length + 3 * FIELD;
    }
    throw new EOFException();
  }

  private static void verify(String type, ByteBuffer chunk, int expected) throws IOException {
    CRC32 checksum = new CRC32();
    checksum.update(chunk);
    if ((int) checksum.getValue() != expected) {
      throw new IOException("its " + type + " chunk has the wrong checksum");
    }
  }
}
