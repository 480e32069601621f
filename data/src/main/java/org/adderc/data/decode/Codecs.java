package org.adderc.data.decode;

import com.twelvemonkeys.imageio.plugins.webp.WebPImageReaderSpi;
import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import java.awt.image.BufferedImage;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import org.adderc.core.InvalidDataException;
import org.adderc.data.file.Signature;
import org.adderc.data.image.Image;

/** Runs Image I/O's codecs, once the size that an image declares is known to be safe. */
final class Codecs {
  private Codecs() {}

  static Image decode(String origin, Encoded encoded) throws IOException {
    ImageReader reader = readerFor(encoded.format());
    try (ImageInputStream stream = new ByteArrayImageInputStream(encoded.bytes())) {
      reader.setInput(stream, /* seekForwardOnly= */ true, /* ignoreMetadata= */ true);
      Canvas canvas = encoded.canvas();
      int width = canvas.widthAround(reader.getWidth(0));
      int height = canvas.heightAround(reader.getHeight(0));
      int room = PixelBudget.take(origin, encoded.format(), width, height);
      try {
        return Planes.of(canvas.around(readWhole(reader)), encoded.orientation());
      } finally {
        PixelBudget.giveBack(room);
      }
    } catch (InvalidDataException e) {
      throw e;
    } catch (RuntimeException e) {
      // The codecs trust their input, and fail on bad indices and sizes in many ways.
      throw new IOException("its data is damaged", e);
    } catch (OutOfMemoryError e) {
      throw new IOException("it asks for more memory than the heap has", e);
    } finally {
      reader.dispose();
    }
  }

  private static ImageReader readerFor(Signature format) throws IOException {
    if (format == Signature.WEBP) {
      return new WebPImageReaderSpi().createReaderInstance();
    }
    return ImageIO.getImageReadersByFormatName(format.name()).next();
  }

  /** Where data runs out, the JPEG codec only warns, and paints the rest grey. */
  private static BufferedImage readWhole(ImageReader reader) throws IOException {
    List<String> shortfalls = new ArrayList<>();
    reader.addIIOReadWarningListener(
        (_, warning) -> {
          if (warning.toLowerCase(Locale.ROOT).contains("premature end")) {
            shortfalls.add(warning);
            reader.abort();
          }
        });
    BufferedImage image = reader.read(0);
    if (!shortfalls.isEmpty()) {
      throw new EOFException(shortfalls.getFirst());
    }
    return image;
  }
}
