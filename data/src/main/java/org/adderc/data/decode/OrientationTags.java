package org.adderc.data.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Collects what a file's metadata says of its orientation. EXIF comes before XMP, as in Pillow. */
final class OrientationTags {
  private static final Pattern XMP_TAG = Pattern.compile("tiff:Orientation(?:=\"|>)(\\d)");

  private Optional<Orientation> inExif = Optional.empty();
  private Optional<Orientation> inXmp = Optional.empty();

  void addExif(ByteBuffer exif) {
    inExif = inExif.or(() -> Exif.orientation(exif));
  }

  void addXmp(ByteBuffer xmp) {
    Matcher tag = XMP_TAG.matcher(ISO_8859_1.decode(xmp));
    if (tag.find()) {
      inXmp = Optional.of(Orientation.ofExif(Integer.parseInt(tag.group(1))));
    }
  }

  Orientation orientation() {
    return inExif.or(() -> inXmp).orElse(Orientation.UPRIGHT);
  }
}
