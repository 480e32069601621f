package org.adderc.data.decode;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.adderc.core.InvalidDataException;
import org.adderc.data.file.Problems;
import org.adderc.data.file.Signature;
import org.adderc.data.image.Image;

/**
 * Decodes an image to the pixels that PIL gives, on which most models were trained: alpha and
 * colour profiles are ignored. The image is turned upright, as a viewer shows it.
 */
public final class ImageDecoder {
  private static final String EXPECTED = "a PNG, JPEG, BMP, GIF or WebP image";

  /** A file is held twice while its metadata is taken out, and its pixels need the rest. */
  private static final int HEAP_PER_FILE_BYTE = 8;

  private ImageDecoder() {}

  public static Image decode(Path file) {
    try {
      long largest = Math.min(Runtime.getRuntime().maxMemory() / HEAP_PER_FILE_BYTE, 1 << 30);
      if (Files.size(file) > largest) {
        throw Problems.in(
            file, "is too large a file for this heap. Shrink it, or raise the heap with -Xmx.");
      }
      return decode(file.toString(), Files.readAllBytes(file));
    } catch (IOException e) {
      throw Problems.reading(file, e);
    }
  }

  public static Image decode(String origin, byte[] content) {
    Signature signature = Signature.of(content);
    if (!signature.isImage()) {
      throw signature.insteadOf(EXPECTED, origin);
    }
    if (ModuleLayer.boot().findModule("java.desktop").isEmpty()) {
      throw Problems.in(
          origin, "this Java runtime lacks java.desktop, which decodes images. Add that module.");
    }
    try {
      return Codecs.decode(origin, unwrap(signature, content));
    } catch (IOException e) {
      throw new InvalidDataException(
          "%s: the %s image cannot be decoded: %s. Replace it, or remove it."
              .formatted(origin, signature, reason(e)),
          e);
    }
  }

  private static Encoded unwrap(Signature signature, byte[] content) throws IOException {
    return switch (signature) {
      case PNG -> PngFile.unwrap(content);
      case JPEG -> JpegFile.unwrap(content);
      case WEBP -> WebpFile.unwrap(content);
      case BMP -> BmpFile.unwrap(content);
      default -> GifFile.unwrap(content);
    };
  }

  private static String reason(Throwable failure) {
    if (failure instanceof EOFException) {
      return "it ends too early";
    }
    Throwable cause = failure.getCause();
    if (cause instanceof IOException) {
      return reason(cause);
    }
    return Problems.printable(String.valueOf(failure.getMessage())).replaceFirst("[.!]$", "");
  }
}
