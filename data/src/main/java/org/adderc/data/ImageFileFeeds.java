package org.adderc.data;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.adderc.data.decode.ImageDecoder;
import org.adderc.data.file.Problems;
import org.adderc.data.image.Image;
import org.adderc.data.image.ImageCache;

/** Feeds an input from image files of any size and colour. */
final class ImageFileFeeds {
  private ImageFileFeeds() {}

  static Feed of(List<Path> files, InputSpec input, Preprocessing preprocessing) {
    IntFunction<Image> images = sample -> ImageDecoder.decode(files.get(sample));
    return of(files.getFirst(), files.size(), images, input, preprocessing);
  }

  /** The origin is that of the first image, which settles any dynamic size. */
  static Feed of(
      Object origin,
      int count,
      IntFunction<Image> decoded,
      InputSpec input,
      Preprocessing preprocessing) {
    Image first = decoded.apply(0);
    if (!input.isImage()) {
      throw Problems.in(
          origin,
          "is a %s image, but the model's %s takes none. Give arrays of that shape as .npy or .npz."
              .formatted(Problems.shape(first.channels(), first.height(), first.width()), input));
    }
    InputSpec asked = input.sizedBy(preprocessing);
    InputSpec fixed = resolve(asked, first);
    PixelFeed.requireRoom(origin, input, fixed);
    Image fitted = PixelFeed.fit(first, fixed, preprocessing);
    IntFunction<Image> images =
        sample -> sample == 0 ? fitted : PixelFeed.fit(decoded.apply(sample), fixed, preprocessing);
    Optional<String> sizedBy = Optional.of(origin.toString()).filter(_ -> asked.isOpenImage());
    return new PixelFeed(fixed, preprocessing, new ImageCache(count, images), sizedBy);
  }

  /** Where only one side is dynamic, it follows the other in the image's proportions. */
  private static InputSpec resolve(InputSpec input, Image image) {
    double scale = 1;
    if (input.height() > 0) {
      scale = (double) input.height() / image.height();
    } else if (input.width() > 0) {
      scale = (double) input.width() / image.width();
    }
    return input.withImageSize(
        image.channels(),
        (int) Math.ceil(image.height() * scale),
        (int) Math.ceil(image.width() * scale));
  }
}
