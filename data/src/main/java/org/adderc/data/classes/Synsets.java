package org.adderc.data.classes;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The WordNet ids of ImageNet's thousand classes, which its models put in sorted order. */
final class Synsets {
  private static final int COUNT = 1000;

  private Synsets() {}

  /** The id of each output, or none if no ImageNet model has that many. */
  static List<String> ofOutputs(int outputs) {
    return switch (outputs) {
      case COUNT -> read();
      // TensorFlow's models start with a class for the background.
      case COUNT + 1 -> Stream.concat(Stream.of("background"), read().stream()).toList();
      default -> List.of();
    };
  }

  private static List<String> read() {
    try (InputStream list = Synsets.class.getResourceAsStream("imagenet-synsets.txt")) {
      return new String(Objects.requireNonNull(list).readAllBytes(), US_ASCII).lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
