package org.adderc.data;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.adderc.core.InvalidModelException;
import org.adderc.data.file.Problems;

/**
 * The stored form of {@link Preprocessing}. It has the lowest format version that can state it, so
 * that an earlier adderc opens what it would preprocess rightly, and refuses the rest.
 *
 * <p>Checkpoints are known by these entries, so those of version 1 must never change.
 */
final class PreprocessingProperties {
  private static final String VERSION = "adderc.format_version";
  private static final String MEAN = "adderc.mean";
  private static final String STD = "adderc.std";
  private static final String RESIZE = "adderc.resize";
  private static final String SHORT_SIDE = "adderc.short_side";
  private static final String CHANNEL_ORDER = "adderc.channel_order";
  private static final String PIXEL_RANGE = "adderc.pixel_range";
  private static final String PLACEMENT = "adderc.letterbox_placement";
  private static final String FILL = "adderc.letterbox_fill";
  private static final String IMAGE_SIZE = "adderc.image_size";
  private static final List<String> SINCE_VERSION_2 = List.of(PLACEMENT, FILL, IMAGE_SIZE);

  private final Map<String, String> stored;

  private PreprocessingProperties(Map<String, String> stored) {
    this.stored = stored;
  }

  static Map<String, String> write(Preprocessing preprocessing, Map<String, String> others) {
    Map<String, String> properties = new LinkedHashMap<>(others);
    SINCE_VERSION_2.forEach(properties::remove);
    properties.put(VERSION, "1");
    properties.put(MEAN, joined(preprocessing.mean()));
    properties.put(STD, joined(preprocessing.std()));
    writeResize(preprocessing.resize(), properties);
    properties.put(CHANNEL_ORDER, preprocessing.bgr() ? "bgr" : "rgb");
    properties.put(PIXEL_RANGE, preprocessing.byteRange() ? "0..255" : "0..1");
    preprocessing.imageSize().ifPresent(size -> properties.put(IMAGE_SIZE, size.toString()));
    if (SINCE_VERSION_2.stream().anyMatch(properties::containsKey)) {
      properties.put(VERSION, "2");
    }
    return Collections.unmodifiableMap(properties);
  }

  static Preprocessing read(Map<String, String> stored) {
    String version = stored.getOrDefault(VERSION, "1");
    if (!version.equals("1") && !version.equals("2")) {
      throw new InvalidModelException(
          "the model's %s is %s, and this adderc reads 1 and 2. Upgrade adderc."
              .formatted(VERSION, Problems.quote(version)));
    }
    try {
      return new PreprocessingProperties(stored).preprocessing();
    } catch (IllegalArgumentException e) {
      throw new InvalidModelException(
          "the preprocessing in the model's metadata_props is damaged: %s. Convert the model again."
              .formatted(e.getMessage()),
          e);
    }
  }

  private static void writeResize(Resize resize, Map<String, String> properties) {
    properties.put(RESIZE, "stretch");
    properties.put(SHORT_SIDE, "0");
    switch (resize) {
      case Resize.Stretch _ -> {}
      case Resize.CenterCrop(int shortSide) -> {
        properties.put(RESIZE, "center_crop");
        properties.put(SHORT_SIDE, Integer.toString(shortSide));
      }
      case Resize.Letterbox(boolean centred, int fill) -> {
        properties.put(RESIZE, "letterbox");
        properties.put(PLACEMENT, centred ? "center" : "top_left");
        properties.put(FILL, Integer.toString(fill));
      }
    }
  }

  private Preprocessing preprocessing() {
    return new Preprocessing(
        parse(MEAN, Preprocessing.DEFAULT.mean(), PreprocessingProperties::numbers),
        parse(STD, Preprocessing.DEFAULT.std(), PreprocessingProperties::numbers),
        resize(),
        oneOf(CHANNEL_ORDER, "rgb", "bgr").equals("bgr"),
        oneOf(PIXEL_RANGE, "0..1", "0..255").equals("0..255"),
        parse(IMAGE_SIZE, Optional.empty(), text -> Optional.of(imageSize(text))));
  }

  private Resize resize() {
    return switch (oneOf(RESIZE, "stretch", "center_crop", "letterbox")) {
      case "center_crop" -> new Resize.CenterCrop(parse(SHORT_SIDE, 0, Integer::valueOf));
      case "letterbox" ->
          new Resize.Letterbox(
              oneOf(PLACEMENT, "center", "top_left").equals("center"),
              parse(FILL, Resize.Letterbox.USUAL_FILL, Integer::valueOf));
      default -> new Resize.Stretch();
    };
  }

  private <T> T parse(String key, T absent, Function<String, T> parser) {
    String text = stored.get(key);
    try {
      return text == null ? absent : parser.apply(text);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(key + " is " + Problems.quote(String.valueOf(text)), e);
    }
  }

  /** The first choice is the default. */
  private String oneOf(String key, String... choices) {
    String text = stored.getOrDefault(key, choices[0]);
    if (!List.of(choices).contains(text)) {
      throw new IllegalArgumentException(
          "%s is %s, not %s".formatted(key, Problems.quote(text), String.join(" or ", choices)));
    }
    return text;
  }

  private static ImageSize imageSize(String text) {
    int[] lengths = Arrays.stream(text.split("x", -1)).mapToInt(Integer::parseInt).toArray();
    if (lengths.length != 3) {
      throw new NumberFormatException(text);
    }
    return new ImageSize(lengths[0], lengths[1], lengths[2]);
  }

  private static List<Float> numbers(String text) {
    return Arrays.stream(text.split(",", -1)).map(Float::valueOf).toList();
  }

  private static String joined(List<Float> values) {
    return values.stream().map(String::valueOf).collect(Collectors.joining(","));
  }
}
