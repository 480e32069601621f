package org.adderc.data.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.adderc.data.file.Problems;
import org.adderc.data.file.Signature;

/** Decodes a text file in whatever encoding it was saved. */
public final class TextFile {
  private static final String BYTE_ORDER_MARK = "\uFEFF";
  private static final char ZERO_WIDTH_SPACE = '\u200B';
  private static final Charset WESTERN = Charset.forName("windows-1252");

  /** Parsed, a table takes many times its size, and most where its cells are short. */
  private static final int HEAP_PER_BYTE = 32;

  private static final int HEAP_PER_CELL = 512;
  private static final String CELL_ENDS = "\n\r\t,;|";

  /** Zeros that are rarer than this are damage, and no sign of UTF-16. */
  private static final long BYTES_PER_STRAY_ZERO = 16;

  private static final int HEAD_CHARACTERS = 1 << 20;
  private static final int HEAD_LINES = 32;
  private static final int ENCODING_BYTES = 1 << 10;

  private final String origin;
  private final String text;
  private final int firstGuessedLine;

  private TextFile(String origin, String text, int firstGuessedLine) {
    this.origin = origin;
    this.text = text.replace(BYTE_ORDER_MARK, "").replace("\u001a", "").replaceAll("\r+\n?", "\n");
    this.firstGuessedLine = firstGuessedLine;
  }

  public static TextFile read(Path file) {
    try {
      if (!isText(file)) {
        throw Signature.of(file).insteadOf("plain text", file);
      }
      requireHeap(file, Files.size(file) * HEAP_PER_BYTE);
      TextFile text = decode(file.toString(), Files.readAllBytes(file));
      requireHeap(
          file, text.text.chars().filter(c -> CELL_ENDS.indexOf(c) >= 0).count() * HEAP_PER_CELL);
      return text;
    } catch (IOException e) {
      throw Problems.reading(file, e);
    }
  }

  /** The first lines of a file of any size. */
  static TextFile head(Path file) {
    try (BufferedReader reader = open(file)) {
      CharBuffer start = CharBuffer.allocate(HEAD_CHARACTERS);
      int read = 0;
      while (read >= 0 && start.hasRemaining()) {
        read = reader.read(start);
      }
      String lines =
          start.flip().toString().lines().limit(HEAD_LINES).collect(Collectors.joining("\n"));
      return new TextFile(file.toString(), lines, 0);
    } catch (IOException e) {
      throw Problems.reading(file, e);
    }
  }

  /** Opens a file to read it piece by piece. What is not Unicode becomes replacement marks. */
  public static BufferedReader open(Path file) throws IOException {
    byte[] start;
    try (InputStream bytes = Files.newInputStream(file)) {
      start = bytes.readNBytes(ENCODING_BYTES);
    }
    Charset charset = unicodeEncoding(start);
    BufferedReader reader =
        new BufferedReader(new InputStreamReader(Files.newInputStream(file), charset));
    reader.mark(1);
    if (reader.read() != BYTE_ORDER_MARK.charAt(0)) {
      reader.reset();
    }
    return reader;
  }

  private static TextFile decode(String origin, byte[] bytes) {
    Charset charset = unicodeEncoding(bytes);
    CharBuffer text = CharBuffer.allocate(bytes.length);
    boolean valid = !charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
    String decoded = text.flip().toString();
    if (valid) {
      return new TextFile(origin, decoded, 0);
    }
    int line = (int) (decoded + " ").lines().count();
    if (!charset.equals(UTF_8)) {
      throw Problems.in(
          origin, "line %d is not valid %s. Save it as UTF-8.".formatted(line, charset));
    }
    return new TextFile(origin, new String(bytes, WESTERN), line);
  }

  /** Whether a file is not empty, and in no binary format that is known. */
  public static boolean isText(Path file) {
    return Signature.of(file) == Signature.UNKNOWN;
  }

  /** Strips white space, and the no-break and zero-width spaces that pasted text brings. */
  static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isSpace(text.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  private static boolean isSpace(char character) {
    return Character.isWhitespace(character)
        || Character.isSpaceChar(character)
        || character == ZERO_WIDTH_SPACE;
  }

  /** The name that errors give this file. */
  public String origin() {
    return origin;
  }

  /** The text, with no byte-order mark, and with each line ended by a line feed alone. */
  public String text() {
    return text;
  }

  /** Refuses a file in a legacy code page, for callers that cannot confirm the guess at it. */
  public void requireKnownEncoding() {
    if (firstGuessedLine > 0) {
      throw Problems.in(
          origin,
          "line %d is in a legacy code page, and the file does not say which. Save it as UTF-8."
              .formatted(firstGuessedLine));
    }
  }

  private static void requireHeap(Path file, long bytes) {
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw Problems.in(file, "is too large for a list of labels. Raise the heap with -Xmx.");
    }
  }

  private static Charset unicodeEncoding(byte[] bytes) {
    // UTF-32LE comes first because its mark starts with that of UTF-16LE.
    for (Charset charset : List.of(UTF_32LE, UTF_32BE, UTF_16LE, UTF_16BE)) {
      byte[] mark = BYTE_ORDER_MARK.getBytes(charset);
      if (Arrays.equals(mark, Arrays.copyOf(bytes, mark.length)) && bytes.length >= mark.length) {
        return charset;
      }
    }
    // With no mark, UTF-16 shows in the zero byte of each ASCII character.
    int[] zeros = new int[2];
    for (int i = 0; i < bytes.length; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) * BYTES_PER_STRAY_ZERO <= bytes.length) {
      return UTF_8;
    }
    return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
  }
}
