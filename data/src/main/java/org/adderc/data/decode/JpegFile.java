package org.adderc.data.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.adderc.data.file.Signature;

/** Walks a JPEG file's segments: each is 0xff, a marker, and most often a length and data. */
final class JpegFile {
  private static final int FIRST_RESTART = 0xd0;
  private static final int START_OF_IMAGE = 0xd8;
  private static final int END_OF_IMAGE = 0xd9;
  private static final int START_OF_SCAN = 0xda;
  private static final int EXIF_OR_XMP = 0xe1;
  private static final int COLOUR_PROFILE = 0xe2;
  private static final int COMMENT = 0xfe;
  private static final ByteBuffer XMP = ISO_8859_1.encode("http://ns.adobe.com/xap/1.0/\0");

  /** Each scan costs a pass over all pixels, however short it is. Encoders write 20 at most. */
  private static final int MOST_SCANS = 64;

  private JpegFile() {}

  static Encoded unwrap(byte[] content) throws IOException {
    ByteBuffer file = ByteBuffer.wrap(content.clone());
    OrientationTags tags = new OrientationTags();
    int scans = 0;
    int at = nextMarker(content, 0);
    while ((content[at] & 0xff) != END_OF_IMAGE) {
      int marker = content[at] & 0xff;
      if (content.length - at <= Short.BYTES || file.getChar(at + 1) >= content.length - at) {
        throw new EOFException();
      }
      int length = Math.max(Short.BYTES, file.getChar(at + 1));
      if (marker == EXIF_OR_XMP) {
        ByteBuffer data = file.slice(at + 1 + Short.BYTES, length - Short.BYTES);
        if (data.limit() >= XMP.limit() && data.slice(0, XMP.limit()).equals(XMP)) {
          tags.addXmp(data);
        } else {
          tags.addExif(data);
        }
      } else if (marker == COLOUR_PROFILE) {
        file.put(at, (byte) COMMENT);
      } else if (marker == START_OF_SCAN && ++scans > MOST_SCANS) {
        throw new IOException("it has over " + MOST_SCANS + " scans, as an image bomb does");
      }
      at = nextMarker(content, at + 1 + length);
    }
    return new Encoded(Signature.JPEG, file.array(), tags.orientation());
  }

  /** Skips compressed data, padding, and the markers that have no segment. */
  private static int nextMarker(byte[] content, int from) throws EOFException {
    for (int at = from + 1; at < content.length; at++) {
      if (content[at - 1] == (byte) 0xff && startsSegment(content[at] & 0xff)) {
        return at;
      }
    }
    throw new EOFException();
  }

  private static boolean startsSegment(int marker) {
    return marker > 1 && marker < 0xff && (marker < FIRST_RESTART || marker > START_OF_IMAGE);
  }
}
