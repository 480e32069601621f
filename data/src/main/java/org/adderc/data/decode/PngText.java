package org.adderc.data.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.InflaterInputStream;

/** The two text chunks of a PNG that can hold its orientation. Damaged ones are passed over. */
final class PngText {
  static final Set<String> CHUNKS = Set.of("tEXt", "zTXt", "iTXt");

  private static final String XMP = "XML:com.adobe.xmp";
  private static final String RAW_EXIF = "Raw profile type exif";

  /** Compressed text can be a bomb, so only this much of each of the two is unpacked. */
  private static final int LONGEST = 1 << 20;

  /** What follows a chunk's keyword. */
  private record Chunk(String type, String rest) {}

  private final Map<String, Chunk> byKeyword = new HashMap<>();

  void add(String type, ByteBuffer data) {
    for (String keyword : Set.of(XMP, RAW_EXIF)) {
      ByteBuffer start = ISO_8859_1.encode(keyword + "\0");
      int length = start.limit();
      if (data.limit() > length && data.slice(0, length).equals(start)) {
        String rest = ISO_8859_1.decode(data.slice(length, data.limit() - length)).toString();
        byKeyword.put(keyword, new Chunk(type, rest));
      }
    }
  }

  void addTo(OrientationTags tags) {
    text(RAW_EXIF).flatMap(PngText::profile).ifPresent(tags::addExif);
    text(XMP).map(ISO_8859_1::encode).ifPresent(tags::addXmp);
  }

  private Optional<String> text(String keyword) {
    return Optional.ofNullable(byKeyword.get(keyword))
        .flatMap(
            chunk ->
                switch (chunk.type()) {
                  case "zTXt" -> inflated(chunk.rest().substring(1));
                  case "iTXt" -> international(chunk.rest());
                  default -> Optional.of(chunk.rest());
                });
  }

  /** A flag for compression and its method, a language, a translated keyword, and the text. */
  private static Optional<String> international(String rest) {
    String[] fields = rest.substring(Math.min(2, rest.length())).split("\0", 3);
    if (fields.length < 3) {
      return Optional.empty();
    }
    return rest.charAt(0) == 0 ? Optional.of(fields[2]) : inflated(fields[2]);
  }

  private static Optional<String> inflated(String packed) {
    try (InputStream text =
        new InflaterInputStream(new ByteArrayInputStream(packed.getBytes(ISO_8859_1)))) {
      return Optional.of(new String(text.readNBytes(LONGEST), ISO_8859_1));
    } catch (IOException _) {
      return Optional.empty();
    }
  }

  /** As ImageMagick writes it: a blank line, a name, a length, and lines of hexadecimal digits. */
  private static Optional<ByteBuffer> profile(String text) {
    String[] lines = text.split("\n", 4);
    try {
      String digits = lines[lines.length - 1].replaceAll("\\s", "");
      return Optional.of(ByteBuffer.wrap(HexFormat.of().parseHex(digits)));
    } catch (IllegalArgumentException _) {
      return Optional.empty();
    }
  }
}
