package org.adderc.data;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.adderc.core.ElementType;
import org.adderc.core.InvalidDataException;
import org.adderc.core.Tensor;
import org.adderc.data.InputSpec.Layout;
import org.adderc.data.array.StoredArray;
import org.adderc.data.file.Problems;
import org.adderc.data.image.Image;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.Elements;

/** Decides how an array's rows feed an input: floats as they are, and bytes as pixels. */
final class ArrayFeeds {
  private ArrayFeeds() {}

  static Feed of(StoredArray array, InputSpec input, Preprocessing preprocessing) {
    array.requireRoomFor(array.size() / Math.max(1, array.sampleCount()));
    boolean floats = array.element().isFloatingPoint();
    if (floats && !input.type().element().isFloatingPoint()) {
      throw Problems.in(
          array.origin(),
          "holds %s, but the model's %s takes no floats. Save it as %s."
              .formatted(array, input, input.type().element()));
    }
    if (!floats && input.isImage()) {
      return pixels(array, input, preprocessing);
    }
    Feed ready = ready(array, input);
    if (array.element() == ElementType.UINT8 && input.type().element().isFloatingPoint()) {
      return new PixelFeed(ready.input(), preprocessing, rows(array, Geometry.row(array)));
    }
    return ready;
  }

  /** Feeds images that all have one size, whose channels must be the model's. */
  static Feed uniformImages(
      String origin, IntFunction<Image> images, InputSpec input, Preprocessing preprocessing) {
    Image first = images.apply(0);
    InputSpec fixed =
        input.sizedBy(preprocessing).withImageSize(first.channels(), first.height(), first.width());
    if (!fixed.isImage() || fixed.channels() != first.channels()) {
      String remedy =
          fixed.isImage()
              ? "Use %s data, or image files, whose colours are converted."
                  .formatted(fixed.isColour() ? "colour" : "grey")
              : "Give arrays of that shape in a .npy or .npz file.";
      throw Problems.in(
          origin,
          "its images are %s (channels x height x width), which does not fit the model's %s. %s"
              .formatted(
                  Problems.shape(first.channels(), first.height(), first.width()), input, remedy));
    }
    PixelFeed.requireRoom(origin, input, fixed);
    return new PixelFeed(
        fixed, preprocessing, sample -> PixelFeed.fit(images.apply(sample), fixed, preprocessing));
  }

  private static Feed pixels(StoredArray array, InputSpec input, Preprocessing preprocessing) {
    Geometry geometry = Geometry.of(array, input).orElseThrow(() -> mismatch(array, input));
    if (Math.max(geometry.height(), geometry.width()) > Image.LONGEST_SIDE) {
      throw Problems.in(
          array.origin(),
          "holds %s, and no side of an image may be over %d.".formatted(array, Image.LONGEST_SIDE));
    }
    return uniformImages(array.origin(), rows(array, geometry), input, preprocessing);
  }

  private static IntFunction<Image> rows(StoredArray array, Geometry geometry) {
    return sample -> {
      byte[] pixels = new byte[geometry.size()];
      array.copyPixels((long) sample * pixels.length, pixels);
      return geometry.image(pixels);
    };
  }

  private static Feed ready(StoredArray array, InputSpec input) {
    int[] shape = array.sampleShape();
    int length = Geometry.row(array).size();
    if (input.takes(shape) || (input.takes(length) && input.type().isFixed(1))) {
      return new Rows(array, input.withSampleShape(shape), length);
    }
    Geometry geometry = input.isImage() ? Geometry.of(array, input).orElse(null) : null;
    if (geometry == null) {
      if (!differsOnlyInUnitAxes(shape, input)) {
        throw mismatch(array, input);
      }
      return new Rows(array, input, length);
    }
    InputSpec fixed = input.withImageSize(geometry.channels(), geometry.height(), geometry.width());
    if (!geometry.hasSizeOf(fixed)) {
      throw mismatch(array, input);
    }
    Rows rows = new Rows(array, fixed, length);
    if (geometry.interleaved() == (input.layout() == Layout.NHWC) || geometry.channels() == 1) {
      return rows;
    }
    int channels = geometry.channels();
    return new Transposed(rows, geometry.interleaved() ? channels : length / channels);
  }

  private static boolean differsOnlyInUnitAxes(int[] shape, InputSpec input) {
    if (input.type().rank() == 0) {
      return withoutUnitAxes(shape).length == 0;
    }
    return input.type().withDim(0, Dim.of(1)).isStatic()
        && Arrays.equals(withoutUnitAxes(shape), withoutUnitAxes(input.shape(1)));
  }

  private static int[] withoutUnitAxes(int[] shape) {
    return Arrays.stream(shape).filter(length -> length != 1).toArray();
  }

  private static InvalidDataException mismatch(StoredArray array, InputSpec input) {
    String remedy = input.isImage() ? ", or images as uint8, which are resized" : "";
    return Problems.in(
        array.origin(),
        "holds %s, which does not fit the model's %s. Save one row of that shape per sample%s."
            .formatted(array, input, remedy));
  }

  private record Rows(StoredArray array, InputSpec input, int length) implements Feed {
    @Override
    public void write(int sample, Tensor target, int at) {
      array.copy((long) sample * length, target, at, length);
    }
  }

  /** Swaps channels first with channels last: a sample is a matrix with this many columns. */
  private record Transposed(Rows rows, int columns) implements Feed {
    @Override
    public InputSpec input() {
      return rows.input();
    }

    @Override
    public void write(int sample, Tensor target, int at) {
      Tensor stored = Tensor.zeros(target.type(), rows.length());
      rows.write(sample, stored, 0);
      int height = rows.length() / columns;
      for (int i = 0; i < rows.length(); i++) {
        Elements.copy(stored, i, target, at + (i % columns) * height + i / columns);
      }
    }
  }
}
