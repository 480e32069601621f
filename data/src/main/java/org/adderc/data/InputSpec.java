package org.adderc.data;

import java.util.List;
import java.util.Optional;
import org.adderc.core.ElementType;
import org.adderc.core.InvalidDataException;
import org.adderc.data.image.Image;
import org.adderc.ir.graph.Input;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.TensorType;

/** A model's input, and how it holds an image. Axis 0 is the batch, whatever length it declares. */
public record InputSpec(String name, TensorType type, Layout layout) {
  /** Shorter axes than these hold features, not pixels. */
  private static final int SMALLEST_SIDE = 2;

  private static final int SMALLEST_SIDE_WITHOUT_CHANNELS = 8;

  /** The order of an image's axes. */
  public enum Layout {
    NCHW,
    NHWC,
    /** A grey image with no channel axis. */
    NHW,
    /** The planes of a square image in one row, such as 784 or 3,072 values. */
    FLAT,
    NOT_AN_IMAGE
  }

  /** Tells the layout from the type. */
  public static InputSpec of(String name, TensorType type) {
    return new InputSpec(name, type, layoutOf(type));
  }

  public static List<InputSpec> of(List<Input> inputs) {
    return inputs.stream().map(input -> of(input.name(), input.type())).toList();
  }

  public boolean isImage() {
    return layout != Layout.NOT_AN_IMAGE;
  }

  /** Whether this is an image whose channels, height or width the model does not fix. */
  public boolean isOpenImage() {
    return isImage() && (channels() == 0 || height() == 0 || width() == 0);
  }

  /** Fixes what an image leaves open, if the preprocessing holds a size. */
  public InputSpec sizedBy(Preprocessing preprocessing) {
    return preprocessing
        .imageSize()
        .map(size -> withImageSize(size.channels(), size.height(), size.width()))
        .orElse(this);
  }

  /** The size of a fixed input, unless no image can have it. */
  public Optional<ImageSize> imageSize() {
    boolean isPossible =
        isImage() && !isOpenImage() && Math.max(height(), width()) <= Image.LONGEST_SIDE;
    return isPossible
        ? Optional.of(new ImageSize(channels(), height(), width()))
        : Optional.empty();
  }

  public boolean isColour() {
    return channels() == 3;
  }

  /** An image's channels; 0 if they are dynamic, or this is no image. */
  public int channels() {
    return switch (layout) {
      case NCHW -> length(type, 1);
      case NHWC -> length(type, 3);
      case NHW -> 1;
      case FLAT -> flatChannels(type.dimension(1));
      case NOT_AN_IMAGE -> 0;
    };
  }

  /** An image's height; 0 if it is dynamic, or this is no image. */
  public int height() {
    return side(0);
  }

  /** An image's width; 0 if it is dynamic, or this is no image. */
  public int width() {
    return side(1);
  }

  /** The shape of a batch. Every other axis must be fixed. */
  public int[] shape(int batch) {
    TensorType batched = type.rank() == 0 ? type : type.withDim(0, Dim.of(batch));
    if (!batched.isStatic()) {
      throw new InvalidDataException(
          "the size of " + this + " is not fixed. Choose one with LoadOptions.shape.");
    }
    return batched.shape();
  }

  @Override
  public String toString() {
    return "input '" + name + "' (" + type + ")";
  }

  /** Fixes the dynamic axes of an image at these lengths. */
  InputSpec withImageSize(int channels, int height, int width) {
    return switch (layout) {
      case NCHW -> withSampleShape(channels, height, width);
      case NHWC -> withSampleShape(height, width, channels);
      case NHW -> withSampleShape(height, width);
      case FLAT, NOT_AN_IMAGE -> this;
    };
  }

  /** Fixes the dynamic axes after the batch at these lengths. */
  InputSpec withSampleShape(int... shape) {
    TensorType fixed = type;
    for (int axis = 1; axis < type.rank(); axis++) {
      if (!type.isFixed(axis)) {
        fixed = fixed.withDim(axis, Dim.of(shape[axis - 1]));
      }
    }
    return new InputSpec(name, fixed, layout);
  }

  /** Whether a sample can have exactly this shape. */
  boolean takes(int... sampleShape) {
    if (sampleShape.length != type.rank() - 1) {
      return false;
    }
    for (int axis = 1; axis < type.rank(); axis++) {
      if (type.isFixed(axis) && type.dimension(axis) != sampleShape[axis - 1]) {
        return false;
      }
    }
    return true;
  }

  private int side(int which) {
    return switch (layout) {
      case NCHW -> length(type, 2 + which);
      case NHWC, NHW -> length(type, 1 + which);
      case FLAT -> exactRoot(type.dimension(1) / channels());
      case NOT_AN_IMAGE -> 0;
    };
  }

  private static Layout layoutOf(TensorType type) {
    if (!type.element().isFloatingPoint() && type.element() != ElementType.UINT8) {
      return Layout.NOT_AN_IMAGE;
    }
    return switch (type.rank()) {
      case 2 -> flatChannels(length(type, 1)) > 0 ? Layout.FLAT : Layout.NOT_AN_IMAGE;
      case 3 -> isRoughlySquare(type) ? Layout.NHW : Layout.NOT_AN_IMAGE;
      case 4 -> channelLayout(type);
      default -> Layout.NOT_AN_IMAGE;
    };
  }

  private static Layout channelLayout(TensorType type) {
    if (isChannelAxis(type, 1) && isSide(type, 2) && isSide(type, 3)) {
      return Layout.NCHW;
    }
    if (isChannelAxis(type, 3) && isSide(type, 1) && isSide(type, 2)) {
      return Layout.NHWC;
    }
    boolean dynamicChannels = !type.isFixed(1) && isSide(type, 2) && isSide(type, 3);
    return dynamicChannels ? Layout.NCHW : Layout.NOT_AN_IMAGE;
  }

  private static boolean isChannelAxis(TensorType type, int axis) {
    return length(type, axis) == 1 || length(type, axis) == 3;
  }

  private static boolean isSide(TensorType type, int axis) {
    return !type.isFixed(axis) || type.dimension(axis) >= SMALLEST_SIDE;
  }

  /** Tells a grey image from the channels and time steps of a 1-D signal. */
  private static boolean isRoughlySquare(TensorType type) {
    int shorter = Math.min(length(type, 1), length(type, 2));
    int longer = Math.max(length(type, 1), length(type, 2));
    return longer == 0 || (shorter >= SMALLEST_SIDE_WITHOUT_CHANNELS && longer / 2 <= shorter);
  }

  private static int flatChannels(int length) {
    if (exactRoot(length) >= SMALLEST_SIDE_WITHOUT_CHANNELS) {
      return 1;
    }
    return length % 3 == 0 && exactRoot(length / 3) >= SMALLEST_SIDE_WITHOUT_CHANNELS ? 3 : 0;
  }

  private static int exactRoot(int number) {
    int root = (int) Math.sqrt(number);
    return root * root == number ? root : 0;
  }

  private static int length(TensorType type, int axis) {
    return type.isFixed(axis) ? type.dimension(axis) : 0;
  }
}
