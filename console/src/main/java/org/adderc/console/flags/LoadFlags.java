package org.adderc.console.flags;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Stack;
import java.util.regex.Pattern;
import org.adderc.ImageOptions;
import org.adderc.LoadOptions;
import org.adderc.ProgressListener;
import org.adderc.data.ClassNames;
import org.adderc.data.Resize;
import org.adderc.engine.Devices;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags of every command that feeds data to a model: preprocessing, shape and device. */
public final class LoadFlags {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--mean",
      split = ",",
      paramLabel = "M",
      description =
          "Subtracted from pixels on a 0..1 scale: one value, or one per channel. Default: as stored in the model, or 0.")
  private float[] mean = {};

  @Option(
      names = "--std",
      split = ",",
      paramLabel = "S",
      description = "What pixels are then divided by. Default: as stored in the model, or 1.")
  private float[] std = {};

  @Option(
      names = "--center-crop",
      paramLabel = "SIDE",
      arity = "0..1",
      preprocessor = OptionalSide.class,
      description =
          "Resize an image's shorter side to SIDE, such as 256, and cut the input from its centre, rather than stretch it. With no SIDE, the image just covers the input.")
  private @Nullable Integer centerCrop;

  @Option(
      names = "--letterbox",
      paramLabel = "center|top-left",
      arity = "0..1",
      preprocessor = OptionalPlacement.class,
      converter = Converters.Placement.class,
      description =
          "Fit the whole image into the input and pad it, rather than stretch it. It lies in the centre, or in the top left.")
  private ImageOptions.@Nullable Placement letterbox;

  @Option(
      names = "--letterbox-fill",
      paramLabel = "LEVEL",
      description = "The grey level of that padding, from 0 to 255. Default: 114.")
  private @Nullable Integer letterboxFill;

  @Option(names = "--bgr", negatable = true, description = "The model takes blue, green, red.")
  private @Nullable Boolean bgr;

  @Option(
      names = "--pixel-range",
      paramLabel = "1|255",
      description =
          "Whether the model takes pixels of 0..1 or of 0..255. --mean and --std are on the same scale.")
  private @Nullable Integer pixelRange;

  @Option(
      names = "--classes",
      paramLabel = "FILE",
      description =
          "The classes' names, one a line. Default: as stored in the model, or as in the data.")
  private @Nullable Path classes;

  @Mixin private ShapeFlag shape = new ShapeFlag();

  @Option(
      names = "--device",
      paramLabel = "NAME",
      converter = Converters.Device.class,
      description = "Where to run: cpu (the default), reference, opencl[:N] or tornado[:N].")
  private String device = Devices.CPU;

  @Mixin private ThreadsFlag threads = new ThreadsFlag();

  public LoadOptions toOptions(ProgressListener listener) {
    return LoadOptions.builder()
        .device(device)
        .threads(threads.count())
        .shape(shape.toArray())
        .images(imageOptions())
        .classNames(classes == null ? List.of() : ClassNames.read(classes))
        .listener(listener)
        .build();
  }

  public List<Integer> shape() {
    return shape.dimensions();
  }

  public String device() {
    return device;
  }

  public int threads() {
    return threads.count();
  }

  private ImageOptions imageOptions() {
    ImageOptions.Builder images = ImageOptions.builder().mean(mean).std(std);
    if (centerCrop != null) {
      images.centerCrop(centerCrop);
    }
    if (letterbox != null) {
      if (centerCrop != null) {
        throw wrongUsage("--letterbox pads an image and --center-crop cuts it; choose one");
      }
      images.letterbox(
          letterbox, Objects.requireNonNullElse(letterboxFill, Resize.Letterbox.USUAL_FILL));
    } else if (letterboxFill != null) {
      throw wrongUsage("--letterbox-fill needs --letterbox");
    }
    if (bgr != null) {
      images.bgr(bgr);
    }
    if (pixelRange != null) {
      if (pixelRange != 1 && pixelRange != 255) {
        throw wrongUsage("--pixel-range must be 1 or 255, not " + pixelRange);
      }
      images.byteRange(pixelRange == 255);
    }
    try {
      return images.build();
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), String.valueOf(e.getMessage()), e);
    }
  }

  private ParameterException wrongUsage(String message) {
    return new ParameterException(command.commandLine(), message);
  }

  /** Keeps a flag with no value from swallowing the file name that follows it. */
  abstract static class OptionalValue implements IParameterPreprocessor {
    private final Pattern value;
    private final String absent;

    OptionalValue(String value, String absent) {
      this.value = Pattern.compile(value, Pattern.CASE_INSENSITIVE);
      this.absent = absent;
    }

    @Override
    public boolean preprocess(
        Stack<String> args, CommandSpec command, ArgSpec flag, Map<String, Object> info) {
      boolean attached = "=".equals(info.get("separator"));
      if (!attached && (args.isEmpty() || !value.matcher(args.peek()).matches())) {
        args.push(absent);
      }
      return false;
    }
  }

  static final class OptionalSide extends OptionalValue {
    OptionalSide() {
      super("-?\\d+", "0");
    }
  }

  static final class OptionalPlacement extends OptionalValue {
    OptionalPlacement() {
      super("center|centre|(top|bottom)[-_]?(left|right)", "center");
    }
  }
}
