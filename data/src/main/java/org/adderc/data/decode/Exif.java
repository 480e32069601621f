package org.adderc.data.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/** Reads the one EXIF tag that changes an image's pixels. */
final class Exif {
  private static final ByteBuffer PREFIX = ByteBuffer.wrap("Exif\0\0".getBytes(ISO_8859_1));
  private static final int LITTLE_ENDIAN_TIFF = 0x49492a00;
  private static final int BIG_ENDIAN_TIFF = 0x4d4d002a;
  private static final int HEADER = 8;
  private static final int ENTRY = 12;
  private static final int VALUE_IN_ENTRY = 8;
  private static final int ORIENTATION_TAG = 0x0112;
  private static final int LONG_TYPE = 4;

  private Exif() {}

  /** Damaged metadata leaves an image as it is stored, as it does in viewers. */
  static Optional<Orientation> orientation(ByteBuffer data) {
    int prefix = PREFIX.limit();
    int start = data.limit() >= prefix && data.slice(0, prefix).equals(PREFIX) ? prefix : 0;
    ByteBuffer tiff = data.slice(start, data.limit() - start);
    int magic = tiff.limit() < HEADER ? 0 : tiff.getInt(0);
    if (magic != LITTLE_ENDIAN_TIFF && magic != BIG_ENDIAN_TIFF) {
      return Optional.empty();
    }
    tiff.order(magic == BIG_ENDIAN_TIFF ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    return inDirectory(tiff, tiff.getInt(Integer.BYTES));
  }

  private static Optional<Orientation> inDirectory(ByteBuffer tiff, int directory) {
    if (directory < 0 || directory > tiff.limit() - Short.BYTES) {
      return Optional.empty();
    }
    int first = directory + Short.BYTES;
    int entries = Math.min(tiff.getChar(directory), (tiff.limit() - first) / ENTRY);
    for (int at = first; at < first + entries * ENTRY; at += ENTRY) {
      if (tiff.getChar(at) == ORIENTATION_TAG) {
        boolean isLong = tiff.getChar(at + Short.BYTES) == LONG_TYPE;
        int value = at + VALUE_IN_ENTRY;
        return Optional.of(Orientation.ofExif(isLong ? tiff.getInt(value) : tiff.getChar(value)));
      }
    }
    return Optional.empty();
  }
}
