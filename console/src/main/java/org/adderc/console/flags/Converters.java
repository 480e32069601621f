package org.adderc.console.flags;

import java.util.Locale;
import org.adderc.ConvertOptions;
import org.adderc.ImageOptions;
import org.adderc.convert.TermChoice;
import org.adderc.engine.Devices;
import org.adderc.ir.op.Op;
import org.adderc.passes.quantize.Grid;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Parsers for flags' values. What they refuse is wrong usage. */
public final class Converters {
  private Converters() {}

  /** A whole number of at least 1. */
  public static final class Count implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      int count;
      try {
        count = Integer.parseInt(text.strip());
      } catch (NumberFormatException _) {
        count = 0;
      }
      if (count < 1) {
        throw new TypeConversionException("'" + text + "' is not a whole number of at least 1");
      }
      return count;
    }
  }

  /** A width to quantize to. */
  public static final class Bits implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      try {
        int bits = Integer.parseInt(text.strip());
        Grid.requireBits(bits);
        return bits;
      } catch (IllegalArgumentException _) {
        throw new TypeConversionException(
            "'%s' is not a width from %d to %d".formatted(text, Grid.FEWEST_BITS, Grid.MOST_BITS));
      }
    }
  }

  /** The word auto, or a number of adder terms. */
  public static final class Terms implements ITypeConverter<TermChoice> {
    @Override
    public TermChoice convert(String text) {
      try {
        return text.strip().equalsIgnoreCase("auto")
            ? new TermChoice.Auto()
            : new TermChoice.Exactly(Integer.parseInt(text.strip()));
      } catch (IllegalArgumentException _) {
        throw new TypeConversionException(
            "'%s' is neither auto nor a number from 1 to %d"
                .formatted(text, Op.AdderConv.MOST_TERMS));
      }
    }
  }

  /** Where an image lies in a letterbox. */
  public static final class Placement implements ITypeConverter<ImageOptions.Placement> {
    @Override
    public ImageOptions.Placement convert(String text) {
      return switch (text.toLowerCase(Locale.ROOT).replaceAll("[-_]", "")) {
        case "center", "centre" -> ImageOptions.Placement.CENTER;
        case "topleft" -> ImageOptions.Placement.TOP_LEFT;
        default -> throw new TypeConversionException("'" + text + "' is not center or top-left");
      };
    }
  }

  /** Percentage points. */
  public static final class Points implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      try {
        double points = Double.parseDouble(text.strip().replaceFirst("%$", ""));
        ConvertOptions.builder().maxDrop(points);
        return points;
      } catch (IllegalArgumentException _) {
        throw new TypeConversionException(
            "'" + text + "' is not a number of points from 0 to 100, such as 1.5");
      }
    }
  }

  /** A {@link Count} that is not so large that starting the threads would exhaust the machine. */
  public static final class Threads implements ITypeConverter<Integer> {
    private static final int MOST = 4096;

    @Override
    public Integer convert(String text) {
      int count = new Count().convert(text);
      if (count > MOST) {
        throw new TypeConversionException(count + " is beyond the limit of " + MOST + " threads");
      }
      return count;
    }
  }

  /** The name of a kind of device, whether or not it can be used here. */
  public static final class Device implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
      String name = text.toLowerCase(Locale.ROOT);
      if (!Devices.isKnown(name)) {
        throw new TypeConversionException(
            "there is no device '" + text + "'; 'adderc devices' lists them");
      }
      return name;
    }
  }

  /** A {@link Device}, or the word for all of them. */
  public static final class DeviceOrAll implements ITypeConverter<String> {
    public static final String ALL = "all";

    @Override
    public String convert(String text) {
      return text.equalsIgnoreCase(ALL) ? ALL : new Device().convert(text);
    }
  }
}
